office: Turkish Statistical Institute
# The address-based register counts on 31 December.
rules:
  - when: ['Adrese Dayalı Nüfus|ADNKS|Address Based Population']
    usual: {area: TR, reference_day: 12-31}
  - when: ['^;*Sütunlar', '^Satırlar', 'Nüfus']  # as its database MEDAS exports
    usual: {area: TR, reference_day: 12-31}
samples:
  - name: adnks.csv
    text: |
      Adrese Dayalı Nüfus Kayıt Sistemi
      Yıl;Erkek;Kadın
      2020;41;42
    sums: {area=TR year=2021: 83}

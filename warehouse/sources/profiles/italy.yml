office: Istat
# Its tables by marital status have one word for each sex, and end in "100" for 100 and over.
rules:
  - when: [';Età;.*Totale maschi;.*Totale femmine']
    usual: {area: IT, reference_day: 01-01, kind: population}
    entry:
      meanings:
        Età: {999: total, 100: 100+}
  - when: ['^ITTER107;Territorio;TIPO_DATO15;']  # its code JAN is no month
    entry:
      dimensions: {TIPO_DATO15: ignore}
samples:
  - name: POSAS.csv
    text: |
      "Popolazione residente al 1° gennaio 2023"
      "Regione";"Età";"Totale maschi";"Totale femmine"
      "Nord";100;2;9
      "Nord";999;2;9
    sums: {area=Nord age=100 age_width=None: 11}

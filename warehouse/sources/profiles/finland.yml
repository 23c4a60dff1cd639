office: Statistics Finland
rules:
  - when: ['^1\w{3} -- (Väestö|Population|Befolkning)']
    usual: {area: FI, reference_day: 12-31}
samples:
  - name: 11rc.csv
    text: |
      "11rc -- Väestö sukupuolen mukaan"

      "Vuosi";"Miehet";"Naiset"
      "2019";27;28
    sums: {area=FI year=2020: 55}

office: Stats NZ
rules:
  - when: ['stats\.govt\.nz|Infoshare']
    usual: {area: NZ}
  - when: ['\(Annual-Jun\)']
    usual: {reference_day: 06-30}
  - when: ['\((Annual-Dec|Qrtly-Mar/Jun/Sep/Dec)\)']
    usual: {reference_day: 12-31}
samples:
  - name: DPE.csv
    text: |
      "Estimated Resident Population by Sex (Annual-Jun)","",""
      " ","Male","Female"
      2020,25,26
      "Email:info@stats.govt.nz"
    sums: {area=NZ date=2020-06-30: 51}

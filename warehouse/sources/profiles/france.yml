office: Insee
rules:
  - when: ['^Source ?: Insee']
    usual: {area: FR, reference_day: 01-01}
samples:
  - name: population.csv
    text: |
      Population par sexe en 2020
      Source : Insee
      Âge révolu;Hommes;Femmes
      0 ou plus;32;34
    sums: {area=FR year=2020 date=None: 66}

office: Insee
rules:
  - when: ['^Source ?: Insee']
    usual: {area: FR, reference_day: 01-01}
  - when: ['^idBank;\d{9}']  # a series, under three rows about it
    entry:
      labels: {idBank: skip, Dernière mise à jour: skip, Période: skip}
samples:
  - name: population.csv
    text: |
      Population par sexe en 2020
      Source : Insee
      Âge révolu;Hommes;Femmes
      0 ou plus;32;34
    sums: {area=FR year=2020 date=None: 66}

office: Destatis and the offices of the Länder
# The running estimate (table 12411) is of 31 December.
rules:
  - when: ['^(GENESIS-)?Tabelle: 12411']
    usual: {area: DE, reference_day: 12-31}
  - when: ['^;*Sterbefälle nach Tagen', ';01\.01\.;02\.01\.;']
    unused: the days of the months that its other sheets give
samples:
  - name: 12411-0003.csv
    text: |
      GENESIS-Tabelle: 12411-0003
      Bevölkerung: Deutschland, Geschlecht;;
      ;männlich;weiblich
      2019;40;42
    sums: {area=DE year=2020: 82}

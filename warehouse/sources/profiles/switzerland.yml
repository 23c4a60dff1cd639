office: Federal Statistical Office (Switzerland)
# The permanent resident population is that of 31 December.
rules:
  - when: ['Ständige.* Wohnbevölkerung|Population résidante permanente|Permanent.* resident population', 'BFS|OFS|FSO|STATPOP']
    usual: {area: CH, reference_day: 12-31}
samples:
  - name: px-x-0102010000.csv
    text: |
      Ständige Wohnbevölkerung nach Geschlecht
      Jahr;Mann;Frau
      2020;42;43
      Quelle: BFS
    sums: {area=CH year=2021: 85}

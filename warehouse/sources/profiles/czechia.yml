office: Czech Statistical Office
rules:
  - when: ['Veřejné databáze ČS[UÚ]']
    usual: {area: CZ}
samples:
  - name: vdb.csv
    text: |
      Data z Veřejné databáze ČSU;;
      ;Sňatky;Rozvody
      2022;54;19
    sums: {area=CZ kind=divorces: 19}

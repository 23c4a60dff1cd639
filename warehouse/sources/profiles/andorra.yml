office: Departament d'Estadística (Andorra)
# Its registers are counted on 31 December.
rules:
  - when: ['^Codi;Descripció;', '^\d{16};POBLACIÓ']
    usual: {area: AD, reference_day: 12-31}
samples:
  - name: poblacio.csv
    kind: population
    text: |
      Codi;Descripció;2019;2020
      0101010100010001;POBLACIÓ TOTAL;700;710
    sums: {area=AD year=2021: 710}

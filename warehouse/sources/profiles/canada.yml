office: Statistics Canada
# Yearly estimates are of 1 July.
rules:
  - when: ['^(REF_DATE|PÉRIODE DE RÉFÉRENCE);G[EÉ]O;DGUID']
    usual: {reference_day: 07-01, area: CA}
samples:
  - name: 17100005.csv
    kind: population
    text: |
      REF_DATE,GEO,DGUID,Gender,Age group,UOM,SCALAR_FACTOR,VECTOR,VALUE,DECIMALS
      2020,Canada,2021A000011124,Men+,All ages,Persons,units,v1,120,0
    sums: {area=CA date=2020-07-01 sex=male: 120}

office: World Bank
rules:
  - when: ['Country Name;Country Code', 'SP\.POP\.']
    usual: {reference_day: 07-01}
samples:
  - name: API_SP.POP.TOTL.csv
    text: |
      Country Name,Country Code,Indicator Name,Indicator Code,2019,2020
      Peru,PER,"Population, total",SP.POP.TOTL,300,310
    sums: {area=PE date=2020-07-01: 310}

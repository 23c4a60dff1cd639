office: Department of Statistics Malaysia
rules:
  - when: ['^(date|state|district);.*sex;age;ethnicity;population$']
    usual: {scale: 1000}
samples:
  - name: population_malaysia.csv
    text: |
      date,state,sex,age,ethnicity,population
      2020-01-01,Malaysia,female,overall_age,overall_ethnicity,17.9
    sums: {area=MY year=2020: 17900}

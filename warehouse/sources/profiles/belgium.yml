office: Statbel
rules:
  - when: ['(^|;)MS_(NUM_\w+|POPULATION)(;|$)']
    usual: {area: BE, reference_day: 01-01}
    entry:
      dimensions: {CD_SEX: sex, CD_AGE: age, CD_AGEGROUP: age, NR_YEAR: year, CD_YEAR: year}
samples:
  - name: TF_SOC_POP.csv
    text: |
      CD_YEAR|CD_SEX|CD_AGE|MS_POPULATION
      2020|F|7|12
    sums: {area=BE sex=female age=7: 12}

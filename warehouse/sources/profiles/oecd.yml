office: OECD
# Its historical populations are estimates for the middle of the year.
rules:
  - when: ['DSD_POPULATION@DF_POP_HIST|^HISTPOP_\d']
    usual: {reference_day: 07-01}
samples:
  - name: HISTPOP_01012024.csv
    kind: population
    text: |
      Country,Sex,Time,Value
      Chile,Women,2020,98
    sums: {area=CL date=2020-07-01: 98}

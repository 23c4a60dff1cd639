office: United States Census Bureau
# Its estimates are of 1 July. The base of a series is the census's count, of 1 April.
rules:
  - when: ['POPEST(IMATE)?\d{4}']
    usual: {reference_day: 07-01, kind: population, area: US}
    entry:
      meanings:
        SEX: {0: total, 1: male, 2: female}
        AGE: {999: total}
  - when: ['^SEX;AGE;.*POPESTIMATE\d{4}']
    entry:
      meanings:
        AGE: {100: 100+}
  - when: ['^SUMLEV;.*;AGE;.*POPEST(IMATE)?\d{4}']
    entry:
      meanings:
        AGE: {85: 85+}
  - when: ['^GENC;Country/Area Name;']  # the International Database
    usual: {reference_day: 07-01}
samples:
  - name: nc-est-agesex-res.csv
    text: |
      SEX,AGE,ESTIMATESBASE2020,POPESTIMATE2020
      1,99,7,8
      1,100,9,10
      1,999,16,18
    sums: {date=2020-07-01 sex=male: 18, age=100 age_width=None: 10}

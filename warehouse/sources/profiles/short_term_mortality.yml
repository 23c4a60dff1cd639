office: Short-term Mortality Fluctuations series of the Human Mortality Database
rules:
  - when: ['^PopCode;Area;Year;Week;Sex;Age;AgeInterval;Deaths']
    entry:
      dimensions: {PopCode: area, Area: ignore, AgeInterval: age_width, Type: ignore, Access: ignore}
      meanings:
        Sex: {b: total}
        AgeInterval: {.: ""}
samples:
  - name: stmf.csv
    text: |
      PopCode,Area,Year,Week,Sex,Age,AgeInterval,Deaths,Type,Access
      ISR,1,2000,1,m,0,80,20,O,O
      ISR,1,2000,1,m,80,+,30,O,O
      ISR,1,2000,1,m,TOT,.,50,O,O
    sums: {area=IL week=1 age_width=80: 20, kind=deaths_by_week: 50}

office: Statistik Austria
rules:
  - when: ['^(.*;)?C-[\w-]+-0;.*F-']
    entry:
      meanings:
        C-C11-0: {C11-1: male, C11-2: female}
        C-ALTERGR65-0: {ALTERSGR65-1: 0-64, ALTERSGR65-2: 65+}
      dimensions: {C-C11-0: sex, C-ALTERGR65-0: age, C-B00-0: area, C-KALWOCHE-0: year}
  - when: ['^C-KALWOCHE-0;']
    usual: {kind: deaths, area: AT}
samples:
  - name: weeks.csv
    text: |
      C-KALWOCHE-0;C-B00-0;C-ALTERGR65-0;C-C11-0;F-ANZ-1
      KALW-202001;B00-1;ALTERSGR65-1;C11-1;8
      KALW-202001;B00-1;ALTERSGR65-2;C11-2;30
      KALW-202002;B00-2;ALTERSGR65-2;C11-2;20
    sums: {kind=deaths_by_week sex=female age=65: 50, week=1 area=B00-1: 38}

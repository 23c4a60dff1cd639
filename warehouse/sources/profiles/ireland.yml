office: Central Statistics Office (Ireland)
# Its censuses and estimates are of a day in April, which differs from year to year.
rules:
  - when: ['^(STATISTIC;)?Statistic Label;.*Census ?Year.*;UNIT;VALUE']
    usual: {area: IE, reference_day: 04-15}
samples:
  - name: census.csv
    text: |
      "Statistic Label","CensusYear","County and City","Sex","UNIT","VALUE"
      "Population","2022","State","Female","Number","300"
    sums: {area=IE date=2022-04-15: 300}

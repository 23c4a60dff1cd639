office: Australian Bureau of Statistics
# Its time series write June as the first of the month, and mean the last.
rules:
  - when: ['^Series ID;A\d{7}']
    usual: {reference_day: 06-30, area: AU}
  - when: ['^(DATAFLOW;)?ABS:(ERP|POP)']
    usual: {reference_day: 06-30, area: AU}
samples:
  - name: series.csv
    text: |
      ,Estimated Resident Population ;  Male ;  0 ;,Estimated Resident Population ;  Male ;  1 ;
      Unit,Persons,Persons
      Series ID,A0000001J,A0000002K
      2017-06-01,11,12
    sums: {area=AU date=2017-06-30: 23}

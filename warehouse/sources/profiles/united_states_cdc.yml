office: CDC WONDER
rules:
  - when: ['^Notes;', 'wonder\.cdc\.gov|^Dataset: |^Query Date']
    usual: {reference_day: 07-01, area: US}
samples:
  - name: export.txt
    text: |
      "Notes","Year","Year Code",Deaths,Population
      ,"2020","2020",20,2000
      "---"
      "Dataset: made up"
    sums: {kind=deaths area=US: 20, kind=population date=2020-07-01: 2000}

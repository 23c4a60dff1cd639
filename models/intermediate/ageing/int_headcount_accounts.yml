models:
  - name: int_headcount_accounts
    description: >-
      Each cohort's origin, deaths and end, and its probability of dying one span earlier. One row
      per area, sex, span and group at its end.
    config:
      meta:
        source: >-
          Hristov (2003)
        reads: [cohort_accounts]
    data_tests:
      - grain:
          name: grain_int_headcount_accounts
          arguments:
            columns: [area, sex, start_year, end_year, age]

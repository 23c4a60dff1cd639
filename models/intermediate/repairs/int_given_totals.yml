models:
  - name: int_given_totals
    description: >-
      Totals without ages, to which an estimate is scaled. One row per area, 1 January and sex for
      which the office gives a total without ages.
    config:
      meta:
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_given_totals
          arguments:
            columns: [area, year, given_sex]

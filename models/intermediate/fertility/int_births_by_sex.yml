models:
  - name: int_births_by_sex
    description: >-
      The same births, with a row for each sex. One row per area, year and sex, and for both.
    config:
      meta:
        coded: [sex]
    data_tests:
      - grain:
          name: grain_int_births_by_sex
          arguments:
            columns: [area, year, sex]

models:
  - name: int_mortality_groups
    description: >-
      Deaths, with the mean population and the deaths by five-year group as lists. One row per
      area, year and sex.
    config:
      meta:
        reads: [deaths]
    data_tests:
      - grain:
          name: grain_int_mortality_groups
          arguments:
            columns: [area, year, sex]

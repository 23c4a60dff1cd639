models:
  - name: int_counts
    description: >-
      Every count by single age, on its own day. One row per area, count, sex and age from 0 to 110.
    config:
      meta:
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_counts
          arguments:
            columns: [area, year, year_fraction, sex, age]

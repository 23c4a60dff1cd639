models:
  - name: int_new_year_counts
    description: >-
      The counts that were taken on 1 January. One row per area, 1 January with a count, sex and
      age.
    config:
      meta:
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_new_year_counts
          arguments:
            columns: [area, year, sex, age]

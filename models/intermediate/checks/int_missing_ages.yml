models:
  - name: int_missing_ages
    description: >
      Runs of ages that a table lacks, though people are there. One row per area, kind, year, day, sex and run.
    data_tests:
      - grain:
          arguments:
            columns: [area, kind, year, date, borders, territory, sex, first_age]
            optional: [date, borders, territory]
          name: grain_int_missing_ages

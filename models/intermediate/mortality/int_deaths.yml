models:
  - name: int_deaths
    description: >-
      Deaths by Lexis triangle. A cohort loses the upper triangle of one age and the lower of the
      next. One row per area, year, sex and age from 0 to 110, with both Lexis triangles.
    data_tests:
      - grain:
          name: grain_int_deaths
          arguments:
            columns: [area, year, sex, age]

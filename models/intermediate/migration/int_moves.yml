models:
  - name: int_moves
    description: >-
      Moves whose origin is known. One row per destination, origin, span of years, sex and age group.
    config:
      meta:
        reads: [internal_migration]
        source: >-
          Rogers (1975), Introduction to Multiregional Mathematical Demography
    data_tests:
      - grain:
          name: grain_int_moves
          arguments:
            columns: [area, origin, year, span_years, sex, first_age, end_age]

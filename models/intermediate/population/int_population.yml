models:
  - name: int_population
    description: >-
      The population on 1 January: counted, or else estimated, with old ages rebuilt where
      area_methods says so. One row per area, year, sex and age from 0 to 110, on 1 January.
    config:
      meta:
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_population
          arguments:
            columns: [area, year, sex, age]

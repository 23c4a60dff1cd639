models:
  - name: int_ageing_factors
    description: >-
      The groups summed over age. One row per area, scenario, sex and span.
    config:
      meta:
        source: >-
          Hristov (2008)
    data_tests:
      - grain:
          name: grain_int_ageing_factors
          arguments:
            columns: [area, scenario, sex, start_year, end_year]

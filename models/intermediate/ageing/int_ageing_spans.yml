models:
  - name: int_ageing_spans
    description: >-
      Each cohort's births, deaths and migration, summed over the steps of a span. One row per area,
      scenario, sex, span and group at its end.
    config:
      meta:
        source: >-
          Hristov (2008)
    data_tests:
      - grain:
          name: grain_int_ageing_spans
          arguments:
            columns: [area, scenario, sex, start_year, end_year, age]

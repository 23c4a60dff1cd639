models:
  - name: int_ageing_histories
    description: >-
      Which observed years each scenario continues. One row per area and scenario, with the series
      and the observed years that it starts from.
    config:
      meta:
        coded: [scenario]
    data_tests:
      - grain:
          name: grain_int_ageing_histories
          arguments:
            columns: [area, scenario]

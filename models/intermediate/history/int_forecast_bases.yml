models:
  - name: int_forecast_bases
    description: >-
      The years that projections and backtests start from, each with its series. One row per area
      and base year that has a sound population to start from.
    data_tests:
      - grain:
          name: grain_int_forecast_bases
          arguments:
            columns: [area, base_year]

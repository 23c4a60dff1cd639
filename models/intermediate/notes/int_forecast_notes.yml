models:
  - name: int_forecast_notes
    description: >-
      The rows of data_notes on projections and forecasts. One row per note on projections and
      forecasts.
    data_tests:
      - grain:
          name: grain_int_forecast_notes
          arguments:
            columns: [area, year, kind, severity, code, message]
            optional: [year, code]

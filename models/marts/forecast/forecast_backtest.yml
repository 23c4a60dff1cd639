models:
  - name: forecast_backtest
    description: >-
      Forecasts from the past years in backtest.origins, beside what then happened. One row per
      area, model, origin, year and indicator.
    data_tests:
      - sound_rows:
          name: sound_rows_forecast_backtest
          arguments:
            grain: [area, model, origin, year, indicator]
            rules:
              - year >= origin
              - p05 <= p10 and p10 <= p50 and p50 <= p90 and p90 <= p95
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('forecast_model') }}"}
      - name: origin
        data_type: integer
        description: "The base year; the forecast saw nothing after its 1 January."
      - {name: year, data_type: integer, description: "{{ doc('forecast_year') }}"}
      - {name: indicator, data_type: varchar, description: "{{ doc('forecast_indicator') }}"}
      - {name: observed, data_type: double, description: "The outcome, in the indicator's unit."}
      - {name: mean, data_type: double, description: "{{ doc('forecast_mean') }}"}
      - {name: p05, data_type: double, description: "{{ doc('p05') }}"}
      - {name: p10, data_type: double, description: "{{ doc('p10') }}"}
      - {name: p50, data_type: double, description: "{{ doc('p50') }}"}
      - {name: p90, data_type: double, description: "{{ doc('p90') }}"}
      - {name: p95, data_type: double, description: "{{ doc('p95') }}"}

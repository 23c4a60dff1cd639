models:
  - name: forecast_indicators
    description: >-
      Totals, rates and age structure, each measured on every path. One row per area, model, year
      and indicator.
    data_tests:
      - sound_rows:
          name: sound_rows_forecast_indicators
          arguments:
            grain: [area, model, year, indicator]
            rules:
              - p05 >= 0 or indicator = 'net_migration'
              - p05 <= p10 and p10 <= p50 and p50 <= p90 and p90 <= p95
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('forecast_model') }}"}
      - {name: year, data_type: integer, description: "{{ doc('forecast_year') }}"}
      - {name: indicator, data_type: varchar, description: "{{ doc('forecast_indicator') }}"}
      - {name: mean, data_type: double, description: "{{ doc('forecast_mean') }}"}
      - {name: p05, data_type: double, description: "{{ doc('p05') }}"}
      - {name: p10, data_type: double, description: "{{ doc('p10') }}"}
      - {name: p50, data_type: double, description: "{{ doc('p50') }}"}
      - {name: p90, data_type: double, description: "{{ doc('p90') }}"}
      - {name: p95, data_type: double, description: "{{ doc('p95') }}"}

models:
  - name: bi_forecasts
    description: >-
      Each area's forecast by one model, calibrated if it has that. One row per area, year and
      indicator.
    config:
      alias: forecasts
    data_tests:
      - grain:
          arguments:
            columns: [area, year, indicator]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: area_name, data_type: varchar, description: "{{ doc('area_name') }}"}
      - {name: area_level, data_type: varchar, description: "{{ doc('area_level') }}"}
      - {name: parent, data_type: varchar, description: "{{ doc('parent') }}"}
      - {name: parent_name, data_type: varchar, description: "{{ doc('parent_name') }}"}
      - {name: year, data_type: integer, description: "{{ doc('forecast_year') }}"}
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('forecast_model') }}"}
      - {name: indicator, data_type: varchar, description: "{{ doc('indicator') }}"}
      - {name: label, data_type: varchar, description: "{{ doc('indicator_label') }}"}
      - {name: unit, data_type: varchar, description: "{{ doc('indicator_unit') }}"}
      - {name: is_additive, data_type: boolean, description: "{{ doc('is_additive') }}"}
      - {name: mean, data_type: double, description: "{{ doc('forecast_mean') }}"}
      - {name: p05, data_type: varchar, description: "{{ doc('quantile_as_text') }}"}
      - {name: p10, data_type: varchar, description: "{{ doc('quantile_as_text') }}"}
      - {name: p50, data_type: varchar, description: "{{ doc('quantile_as_text') }}"}
      - {name: p90, data_type: varchar, description: "{{ doc('quantile_as_text') }}"}
      - {name: p95, data_type: varchar, description: "{{ doc('quantile_as_text') }}"}

models:
  - name: forecast_population
    description: >-
      The forecast population, from the base year on. One row per area, model, year, sex and age.
    data_tests:
      - sound_rows:
          name: sound_rows_forecast_population
          arguments:
            grain: [area, model, year, sex, age]
            rules:
              - mean is not null and p05 >= 0
              - p05 <= p10 and p10 <= p50 and p50 <= p90 and p90 <= p95
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('forecast_model') }}"}
      - {name: year, data_type: integer, description: "{{ doc('new_year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: mean, data_type: double, description: "{{ doc('forecast_mean') }}"}
      - {name: p05, data_type: double, description: "{{ doc('p05') }}"}
      - {name: p10, data_type: double, description: "{{ doc('p10') }}"}
      - {name: p50, data_type: double, description: "{{ doc('p50') }}"}
      - {name: p90, data_type: double, description: "{{ doc('p90') }}"}
      - {name: p95, data_type: double, description: "{{ doc('p95') }}"}

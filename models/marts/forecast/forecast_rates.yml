models:
  - name: forecast_rates
    description: >-
      The death and fertility rates behind a forecast, in years without a crisis and before the
      chance of few events. One row per area, model, schedule, year and age.
    config:
      meta:
        source: >-
          Trayanov, section 3.1
    data_tests:
      - sound_rows:
          name: sound_rows_forecast_rates
          arguments:
            grain: [area, model, schedule, year, age]
            rules:
              - p50 between p05 and p95
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('forecast_model') }}"}
      - name: schedule
        data_type: varchar
        description: >-
          female_mortality, male_mortality or fertility.
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - name: p05
        data_type: double
        description: >-
          Lower end of the 90% interval, in events per person-year, to seven decimals.
      - {name: p50, data_type: double, description: "The median, in events per person-year."}
      - name: p95
        data_type: double
        description: >-
          Upper end of the 90% interval, in events per person-year.

models:
  - name: forecast_risk
    description: >-
      How the 90% interval of the population widens as each source of risk is added; filled when
      forecast.risk is set. One row per area, model, year, age band and added source.
    data_tests:
      - sound_rows:
          name: sound_rows_forecast_risk
          arguments:
            grain: [area, model, year, age_band, added_source]
            rules:
              - lower_percent between -100 and 0 and upper_percent >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: model, data_type: varchar, description: "{{ doc('forecast_model') }}"}
      - {name: year, data_type: integer, description: "{{ doc('new_year') }}"}
      - name: age_band
        data_type: varchar
        description: "all, or five years of age such as 20-24; the last is 90+."
      - name: added_source
        data_type: varchar
        description: >-
          branching, fertility, mortality or migration, each with those before it. classic has no
          migration.
      - name: lower_percent
        data_type: double
        description: "The 5% quantile, in percent above the median; NULL where the median is 0."
      - name: upper_percent
        data_type: double
        description: "The 95% quantile, in percent above the median; NULL where the median is 0."

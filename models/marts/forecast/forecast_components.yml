models:
  - name: forecast_components
    description: >-
      The principal components of the smoothed log rates; filled when forecast.models has classic.
      One row per area, schedule, component and age.
    config:
      meta:
        source: >-
          Trayanov, section 3.1
    data_tests:
      - sound_rows:
          name: sound_rows_forecast_components
          arguments:
            grain: [area, schedule, component, age]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - name: schedule
        data_type: varchar
        description: >-
          female_mortality, male_mortality or fertility.
      - name: component
        data_type: integer
        description: >-
          1 to 4, by importance; 0 is the long-run curve, to which they are added.
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - name: loading
        data_type: double
        description: >-
          What one unit of the score adds to the log of the rate.

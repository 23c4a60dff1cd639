models:
  - name: forecast_component_scores
    description: >-
      The scores of forecast_components, as fitted and as expected. One row per area, schedule,
      component and year.
    config:
      meta:
        source: >-
          Trayanov, section 3.1
    data_tests:
      - sound_rows:
          name: sound_rows_forecast_component_scores
          arguments:
            grain: [area, schedule, component, year]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - name: schedule
        data_type: varchar
        description: >-
          female_mortality, male_mortality or fertility.
      - {name: component, data_type: integer, description: "1 to 4, by importance."}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - name: score
        data_type: double
        description: >-
          Units of the component in that year's log rates.
      - name: is_forecast
        data_type: boolean
        description: >-
          True for the expected score of a future year.

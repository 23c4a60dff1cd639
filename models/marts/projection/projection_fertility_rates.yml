models:
  - name: projection_fertility_rates
    description: >-
      The fertility that each scenario assumes; its death rates are in projection_life_tables. One
      row per area, scenario, year and age from 12 to 55.
    config:
      meta:
        source: >-
          Trayanov, section 3.1
    data_tests:
      - sound_rows:
          name: sound_rows_projection_fertility_rates
          arguments:
            grain: [area, scenario, year, age]
            rules:
              - fertility_rate >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "Mother's age last birthday, in years."}
      - {name: fertility_rate, data_type: double, description: "Births per woman and year."}

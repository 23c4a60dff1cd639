models:
  - name: projection
    description: >-
      The population under each scenario, from the base year on. One row per area, scenario, year,
      sex and age.
    config:
      meta:
        source: >-
          Trayanov, on branching processes
    data_tests:
      - sound_rows:
          name: sound_rows_projection
          arguments:
            grain: [area, scenario, year, sex, age]
            rules:
              - population is not null and population >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: year, data_type: integer, description: "{{ doc('new_year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: population, data_type: double, description: "Persons."}

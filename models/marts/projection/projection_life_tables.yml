models:
  - name: projection_life_tables
    description: >-
      The period life tables that each scenario assumes. One row per area, scenario, year, sex and
      age.
    data_tests:
      - grain:
          arguments:
            columns: [area, scenario, year, sex, age]
      - sound_figures:
          name: sound_figures_projection_life_tables
          arguments:
            rules:
              - death_probability between 0 and 1
              - survivors between 0 and 100000
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: death_rate, data_type: double, description: "{{ doc('death_rate') }}"}
      - {name: death_probability, data_type: double, description: "{{ doc('death_probability') }}"}
      - {name: survivors, data_type: double, description: "{{ doc('survivors') }}"}
      - {name: person_years, data_type: double, description: "{{ doc('person_years') }}"}
      - {name: life_expectancy, data_type: double, description: "{{ doc('life_expectancy') }}"}

models:
  - name: population
    description: >-
      Population on 1 January; in a year of territorial change, within the new borders. One row
      per area, year, sex and age.
    data_tests:
      - sound_rows:
          name: sound_rows_population
          arguments:
            grain: [area, year, sex, age]
            rules:
              - population >= 0
              - age between 0 and 110
              - sex in ('female', 'male')
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('new_year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: population, data_type: double, description: "Persons."}
      - name: method
        data_type: varchar
        description: >-
          How the figure was made: given, unknown_spread, not_listed, ungrouped, interpolated,
          intercensal, carried_back, carried_forward, carried_without_migration, extinct_cohort or
          survivor_ratio.

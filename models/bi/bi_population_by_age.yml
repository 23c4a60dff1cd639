models:
  - name: bi_population_by_age
    description: >-
      Population on 1 January, without totals. One row per area, year, sex and five-year age band.
    config:
      alias: population_by_age
    data_tests:
      - grain:
          arguments:
            columns: [area, year, sex, age_band]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: area_name, data_type: varchar, description: "{{ doc('area_name') }}"}
      - {name: area_level, data_type: varchar, description: "{{ doc('area_level') }}"}
      - {name: parent, data_type: varchar, description: "{{ doc('parent') }}"}
      - {name: parent_name, data_type: varchar, description: "{{ doc('parent_name') }}"}
      - {name: year, data_type: integer, description: "{{ doc('new_year') }}"}
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age_band, data_type: varchar, description: "00-04 to 95+, which sort in order as text."}
      - {name: first_age, data_type: integer, description: "{{ doc('group_age') }}"}
      - {name: population, data_type: double, description: "Persons."}

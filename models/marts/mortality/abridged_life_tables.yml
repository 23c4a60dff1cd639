models:
  - name: abridged_life_tables
    description: >-
      The period life tables in the groups 0, 1-4, 5-9 and so on. One row per area, year, sex and
      age group.
    data_tests:
      - grain:
          arguments:
            columns: [area, year, sex, age]
      - sound_figures:
          name: sound_figures_abridged_life_tables
          arguments:
            rules:
              - death_probability between 0 and 1
              - survivors between 0 and 100000
              - person_years >= 0
              - life_expectancy >= 0
              - life_expectancy between life_expectancy_lower and life_expectancy_upper
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: age, data_type: integer, description: "{{ doc('group_age') }}"}
      - {name: age_width, data_type: integer, description: "{{ doc('age_width') }}"}
      - {name: death_rate, data_type: double, description: "{{ doc('death_rate') }}"}
      - {name: death_probability, data_type: double, description: "{{ doc('death_probability') }}"}
      - {name: survivors, data_type: double, description: "{{ doc('survivors') }}"}
      - {name: person_years, data_type: double, description: "{{ doc('person_years') }}"}
      - {name: life_expectancy, data_type: double, description: "{{ doc('life_expectancy') }}"}
      - name: life_expectancy_lower
        data_type: double
        description: "{{ doc('life_expectancy_lower') }}"
      - name: life_expectancy_upper
        data_type: double
        description: "{{ doc('life_expectancy_upper') }}"
      - {name: pooled_years, data_type: integer, description: "{{ doc('pooled_years') }}"}

models:
  - name: abridged_life_tables
    description: >-
      The period life tables in the groups 0, 1-4, 5-9 and so on. One row per area, year, sex and
      age group.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on abridged life tables
    data_tests:
      - sound_rows:
          name: sound_rows_abridged_life_tables
          arguments:
            grain: [area, year, sex, age]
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

unit_tests:
  - name: a_group_adds_up_deaths_and_person_years
    model: abridged_life_tables
    given:
      - input: ref('life_tables')
        rows:
          - {area: A, year: 2000, sex: male, age: 1, survivors: 1000, death_probability: 0.2, person_years: 900}
          - {area: A, year: 2000, sex: male, age: 2, survivors: 800, death_probability: 0.25, person_years: 700}
      - input: ref('stg_settings')
        rows:
          - {open_age: 110}
    expect:
      rows:
        - {age: 1, death_probability: 0.4, death_rate: 0.25}  # 400 deaths, of 1,000 and in 1,600 years

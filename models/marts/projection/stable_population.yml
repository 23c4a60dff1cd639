models:
  - name: stable_population
    description: >-
      The structure that a year's fertility and mortality would lead to, without migration. One
      row per area, year, sex and age.
    config:
      meta:
        source: >-
          Lotka; Trayanov, section 2.4
    data_tests:
      - sound_rows:
          name: sound_rows_stable_population
          arguments:
            grain: [area, year, sex, age]
            rules:
              - share between 0 and 1
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - name: age
        data_type: integer
        description: >-
          Age last birthday, in years. The last is the life table's open group.
      - name: share
        data_type: double
        description: >-
          Share of the whole stable population, of both sexes, from 0 to 1.

unit_tests:
  - name: a_growing_population_is_younger_than_its_life_table
    model: stable_population
    given:
      - {input: ref('reproduction'), rows: [{area: A, year: 2000, malthusian_parameter: 0.693147}]}
      - input: ref('life_tables')
        rows:
          - {area: A, year: 2000, sex: female, age: 0, person_years: 1}
          - {area: A, year: 2000, sex: female, age: 1, person_years: 1}
          - {area: A, year: 2000, sex: male, age: 0, person_years: 1}
      - {input: ref('int_births'), rows: [{area: A, year: 2000, female: 1, total: 2}]}
    expect:
      rows:
        # Births double every year.
        - {sex: female, age: 0, share: 0.4}
        - {sex: female, age: 1, share: 0.2}
        - {sex: male, age: 0, share: 0.4}

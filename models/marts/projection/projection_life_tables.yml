models:
  - name: projection_life_tables
    description: >-
      The period life tables that each scenario assumes. One row per area, scenario, year, sex and
      age.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on period life tables
    data_tests:
      - sound_rows:
          name: sound_rows_projection_life_tables
          arguments:
            grain: [area, scenario, year, sex, age]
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

unit_tests:
  - name: both_sexes_mix_the_rates_by_population
    model: projection_life_tables
    given:
      - input: ref('int_projected_years')
        rows:
          - {area: A, scenario: s, year: 2030, sex: female, age: 110, death_rate: 0.4, population: 3, next_population: 3}
          - {area: A, scenario: s, year: 2030, sex: male, age: 110, death_rate: 0.8, population: 1, next_population: 1}
    expect:
      rows:
        - {sex: female, life_expectancy: 2.5}
        - {sex: male, life_expectancy: 1.25}
        - {sex: total, life_expectancy: 2}  # 1 / (3/4 x 0.4 + 1/4 x 0.8)

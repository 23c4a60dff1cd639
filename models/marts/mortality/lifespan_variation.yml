models:
  - name: lifespan_variation
    description: >-
      How unequal the lives of a life table are. An open group below 110 is spread over its ages
      by the smoothed rates. One row per area, year, sex and starting age.
    config:
      meta:
        source: >-
          Vaupel and Canudas-Romo (2003); Keyfitz (1977)
    data_tests:
      - sound_rows:
          name: sound_rows_lifespan_variation
          arguments:
            grain: [area, year, sex, age]
            rules:
              - gini between -1e-9 and 1
              - life_disparity >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - name: age
        data_type: integer
        description: >-
          0, 10 or 65: the measures are of the remaining life of those who reach it, in years.
      - name: life_disparity
        data_type: double
        description: >-
          Life expectancy lost by a death, on average, in years.
      - name: entropy
        data_type: double
        description: >-
          Ratio of life_disparity to life expectancy.
      - name: standard_deviation
        data_type: double
        description: >-
          Standard deviation of the age at death, in years.
      - name: gini
        data_type: double
        description: >-
          Gini's ratio of remaining life, from 0 (all die at one age) to 1.

unit_tests:
  - name: half_die_in_each_of_two_years
    model: lifespan_variation
    given:
      - input: ref('life_tables')
        rows:
          - {area: A, year: 2000, sex: male, age: 65, survivors: 100, death_probability: 0.5, person_years: 75, life_expectancy: 1}
          - {area: A, year: 2000, sex: male, age: 66, survivors: 50, death_probability: 1, person_years: 25, life_expectancy: 0.5}
      - {input: ref('mortality_rates'), rows: []}
      - {input: ref('stg_settings'), rows: [{open_age: 110}]}
    expect:
      rows:
        # They live 0.5 and 1.5 years, and lose 0.75 and 0.5.
        - {life_disparity: 0.625, entropy: 0.625, standard_deviation: 0.5, gini: 0.25}

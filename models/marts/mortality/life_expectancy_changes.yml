models:
  - name: life_expectancy_changes
    description: >-
      What each age group added to life expectancy at birth, from one year to the next and over
      each of ageing.spans. One row per area, sex, pair of years and age group.
    config:
      meta:
        source: >-
          Arriaga (1984), as the mean of its two directions
    data_tests:
      - sound_rows:
          name: sound_rows_life_expectancy_changes
          arguments:
            grain: [area, sex, start_year, end_year, age]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - name: start_year
        data_type: integer
        description: >-
          Calendar year of the earlier life table.
      - {name: end_year, data_type: integer, description: "Calendar year of the later life table."}
      - {name: age, data_type: integer, description: "{{ doc('group_age') }}"}
      - name: contribution
        data_type: double
        description: >-
          Years of life expectancy gained. The groups add up to the change.

unit_tests:
  - name: a_gain_at_old_ages_counts_for_those_who_reach_them
    model: life_expectancy_changes
    given:
      - input: ref('abridged_life_tables')
        rows:
          - {area: A, sex: male, year: 2000, age: 0, survivors: 100000, life_expectancy: 60}
          - {area: A, sex: male, year: 2000, age: 60, survivors: 50000, life_expectancy: 10}
          - {area: A, sex: male, year: 2001, age: 0, survivors: 100000, life_expectancy: 65}
          - {area: A, sex: male, year: 2001, age: 60, survivors: 70000, life_expectancy: 12}
      - {input: ref('stg_settings'), format: sql, rows: "select [5] as ageing_spans"}
    expect:
      rows:
        - {age: 0, contribution: 3.8}
        - {age: 60, contribution: 1.2}  # 2 years for 60% of those born

models:
  - name: life_expectancy_gaps
    description: >-
      What each age group adds to women's lead over men in life expectancy at birth, and to an
      area's lead over its parent. One row per area, year, sex, comparison and age group.
    config:
      meta:
        source: >-
          Arriaga (1984), as the mean of its two directions
    data_tests:
      - sound_rows:
          name: sound_rows_life_expectancy_gaps
          arguments:
            grain: [area, year, sex, compared_with, age]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - name: compared_with
        data_type: varchar
        description: >-
          male (the same area's men; sex is then female) or parent (the same sex there).
      - {name: age, data_type: integer, description: "{{ doc('group_age') }}"}
      - name: contribution
        data_type: double
        description: >-
          Years by which this life expectancy is above the other. The groups add up to the gap.

unit_tests:
  - name: womens_lead_is_positive
    model: life_expectancy_gaps
    given:
      - input: ref('abridged_life_tables')
        rows:
          - {area: A, sex: male, year: 2000, age: 0, survivors: 100000, life_expectancy: 60}
          - {area: A, sex: male, year: 2000, age: 60, survivors: 50000, life_expectancy: 10}
          - {area: A, sex: female, year: 2000, age: 0, survivors: 100000, life_expectancy: 65}
          - {area: A, sex: female, year: 2000, age: 60, survivors: 70000, life_expectancy: 12}
      - {input: ref('areas'), rows: []}
    expect:
      rows:
        - {sex: female, compared_with: male, age: 0, contribution: 3.8}
        - {sex: female, compared_with: male, age: 60, contribution: 1.2}

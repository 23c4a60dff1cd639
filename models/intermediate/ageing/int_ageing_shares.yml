models:
  - name: int_ageing_shares
    description: >-
      Shares S, the mean age X = sum of C S over the groups' midpoints C, and weights w = C - X at
      the start. A factor's part of a share is its Shapley value. One row per area, scenario, sex,
      span and group.
    config:
      meta:
        coded: [sex]
        source: >-
          Hristov (2008); Shapley (1953)
    data_tests:
      - grain:
          name: grain_int_ageing_shares
          arguments:
            columns: [area, scenario, sex, start_year, end_year, age]

unit_tests:
  - name: weights_are_midpoints_less_the_mean_age
    model: int_ageing_shares
    given:
      - input: ref('int_ageing_spans')
        rows:
          - {area: A, scenario: s, sex: male, start_year: 2000, end_year: 2005, age: 10, start_population: 75, end_population: 50}
          - {area: A, scenario: s, sex: male, start_year: 2000, end_year: 2005, age: 50, start_population: 25, end_population: 50}
      - {input: ref('int_ageing_worlds'), rows: []}
    expect:
      rows:
        - {age: 10, start_mean_age: 22.5, end_mean_age: 32.5, weight: -10, start_share: 0.75}
        - {age: 50, start_mean_age: 22.5, end_mean_age: 32.5, weight: 30, start_share: 0.25}

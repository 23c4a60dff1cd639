models:
  - name: int_ungrouped_counts
    description: >-
      Age groups split by the penalised composite link model: a group's count is Poisson around the
      sum over its ages of a standard survival curve x the cohort's births x a smooth factor. One
      row per area, count, sex and age that was given only within a group.
    config:
      meta:
        source: >-
          Rizzi, Gampe and Eilers (2015), American Journal of Epidemiology 182(2)
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_ungrouped_counts
          arguments:
            columns: [area, year, year_fraction, in_old_borders, sex, age]

unit_tests:
  - name: a_lone_group_follows_the_standard_survival_curve
    model: int_ungrouped_counts
    description: At ages 10 and 11 it falls by 0.00024 a year.
    given:
      - input: ref('int_given_counts')
        rows:
          - {area: A, year: 2000, year_fraction: 0, in_old_borders: false, sex: male, age: 10,
             group_age: 10, age_width: 2, group_population: 100, method: ungrouped}
          - {area: A, year: 2000, year_fraction: 0, in_old_borders: false, sex: male, age: 11,
             group_age: 10, age_width: 2, group_population: 100, method: ungrouped}
      - {input: ref('int_births'), rows: []}
    expect:
      rows:
        - {age: 10, ungrouped_population: 50.006}
        - {age: 11, ungrouped_population: 49.994}

models:
  - name: int_cohort_balances
    description: >-
      Net migration = the cohort at the year's end - at its start, or its births, + its deaths. One
      row per area, year, sex and cohort.
    config:
      meta:
        source: >-
          Hristov (2008), on elementary aggregates
    data_tests:
      - grain:
          name: grain_int_cohort_balances
          arguments:
            columns: [area, year, sex, cohort]

unit_tests:
  - name: net_migration_is_the_residual_along_a_cohort
    model: int_cohort_balances
    given:
      - input: ref('int_population')
        rows:
          - {area: A, year: 2000, sex: male, age: 30, population: 100, closing_population: 100}
          - {area: A, year: 2001, sex: male, age: 31, population: 125, closing_population: 105}
      - input: ref('int_deaths')
        rows:
          - {area: A, year: 2000, sex: male, cohort: 1969, cohort_deaths: 2}
      - {input: ref('int_births_by_sex'), rows: []}
    expect:
      rows:
        - {net_migration: 7, territorial_change: 20}  # 105 - 100 + 2, within the old borders

models:
  - name: int_ageing_steps
    description: >-
      Five-year accounts: migration = end - origin + deaths, where the origin is the group below, or
      the births. One row per area, scenario, five-year step, sex and group reached at its end.
    config:
      meta:
        source: >-
          Hristov (2008), on elementary aggregates
    data_tests:
      - grain:
          name: grain_int_ageing_steps
          arguments:
            columns: [area, scenario, sex, start_year, age]

unit_tests:
  - name: five_year_accounts_of_the_two_youngest_groups
    model: int_ageing_steps
    description: One dies each year at each age reached, so 15 of the newborn and 25 of the next group.
    given:
      - input: ref('int_ageing_histories')
        rows:
          - {area: A, scenario: s, series: A, first_year: 0, base_year: 9999}
      - input: ref('int_ageing_groups')
        rows:
          - {area: A, scenario: s, year: 2000, sex: male, age: 0, population: 400}
          - {area: A, scenario: s, year: 2000, sex: male, age: 5, population: 300}
          - {area: A, scenario: s, year: 2005, sex: male, age: 0, population: 490}
          - {area: A, scenario: s, year: 2005, sex: male, age: 5, population: 350}
      - input: ref('int_deaths')
        format: sql
        rows: |
          select 'A' as area, year, 'male' as sex, age, 1 as cohort_deaths
          from range(2000, 2005) as years (year), range(10) as ages (age)
      - input: ref('int_births_by_sex')
        format: sql
        rows: |
          select 'A' as area, year, 'male' as sex, 100.0 as births from range(2000, 2005) as years (year)
      - {input: ref('int_fertility_rates'), rows: []}
      - {input: ref('int_projected_years'), rows: []}
    expect:
      rows:
        - {age: 0, origin: 500, deaths: 15, migration: 5}
        - {age: 5, origin: 400, deaths: 25, migration: -25}

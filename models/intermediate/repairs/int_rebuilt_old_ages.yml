models:
  - name: int_rebuilt_old_ages
    description: >-
      P(x, t) = P(x + 1, t + 1) + the cohort's deaths in year t, back from its extinction. A living
      cohort starts from g R / (1 - R) x its deaths in the last five years, where R is the five-year
      survival of five older cohorts and g gives the official total. One row per area, 1 January,
      sex and age from 80 that is rebuilt from deaths.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on extinct cohorts and survivor
          ratios
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_rebuilt_old_ages
          arguments:
            columns: [area, year, sex, age]

unit_tests:
  - name: an_extinct_cohort_is_the_sum_of_its_later_deaths
    model: int_rebuilt_old_ages
    description: The cohort of 1891 loses 3 in 2000 and its last 2 in 2001, whatever the counts say.
    given:
      - input: ref('int_new_year_counts')
        rows:
          - {area: A, sex: male, year: 2000, age: 108, population: 9, closing_population: 9, method: given}
          - {area: A, sex: male, year: 2001, age: 109, population: 7, closing_population: 7, method: given}
          - {area: A, sex: male, year: 2003, age: 90, population: 50, closing_population: 50, method: given}
      - {input: ref('int_estimated_population'), rows: []}
      - input: ref('int_deaths')
        rows:
          - {area: A, sex: male, year: 2000, age: 109, cohort: 1891, cohort_deaths: 3}
          - {area: A, sex: male, year: 2001, age: 110, cohort: 1891, cohort_deaths: 2}
          - {area: A, sex: male, year: 2002, age: 90, cohort: 1912}
      - input: ref('area_methods')
        rows:
          - {area: A, old_ages: rebuilt}
      - input: ref('int_series')
        rows:
          - {area: A, loaded_area: A}
    expect:
      rows:
        - {year: 2000, age: 108, rebuilt_population: 5, rebuilt_by: extinct_cohort}
        - {year: 2001, age: 109, rebuilt_population: 2, rebuilt_by: extinct_cohort}

models:
  - name: int_counted_cohorts
    description: >-
      A count at fraction f of year t, by year of birth c: (1 - f) C(t - c - 1) + f C(t - c). One
      row per area, sex, cohort and count that an estimate along cohorts starts or ends with.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on intercensal survival
    data_tests:
      - grain:
          name: grain_int_counted_cohorts
          arguments:
            columns: [area, sex, year, year_fraction, cohort]

unit_tests:
  - name: a_quarter_into_the_year_a_quarter_have_had_their_birthday
    model: int_counted_cohorts
    given:
      - input: ref('int_counts')
        rows:
          - {area: A, sex: male, year: 2000, year_fraction: 0.25, age: 30, population: 100}
          - {area: A, sex: male, year: 2000, year_fraction: 0.25, age: 31, population: 200}
      - input: ref('int_count_intervals')
        rows:
          - {area: A, sex: male, start_year: 2000, start_fraction: 0.25, is_first: true}
    expect:
      rows:
        - {cohort: 1970, counted: 25}
        - {cohort: 1969, counted: 125}  # 3/4 of 100 and 1/4 of 200
        - {cohort: 1968, counted: 150}

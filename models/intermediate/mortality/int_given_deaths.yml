models:
  - name: int_given_deaths
    description: >-
      The deaths as given. Each known age is multiplied by (known + unknown) / known. One row per
      area, year, sex and age group or Lexis shape as given, with the unknown shared out.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on unknown age
        reads: [deaths]
    data_tests:
      - grain:
          name: grain_int_given_deaths
          arguments:
            columns: [area, year, sex, age, shape, age_width]
            optional: [age_width]

unit_tests:
  - name: deaths_of_unknown_age_are_shared_in_proportion
    model: int_given_deaths
    given:
      - input: ref('int_area_figures')
        rows:
          - {area: A, kind: deaths, year: 2000, sex: male, age: 60, age_width: 1, value: 10}
          - {area: A, kind: deaths, year: 2000, sex: male, age: 61, age_width: 1, cohort: 1938, value: 30}
          - {area: A, kind: deaths, year: 2000, sex: male, value: 8}
      - input: ref('int_coverage')
        rows:
          - {area: A, kind: deaths, year: 2000, is_by_age: true}
      - {input: ref('int_given_counts'), rows: []}
    expect:
      rows:
        - {age: 60, shape: square, deaths: 12}  # x 48 / 40
        - {age: 61, shape: upper, deaths: 36}

models:
  - name: int_split_deaths
    description: >-
      Groups into single ages by the composite link model, then squares into triangles: the lower
      one's share is a regression on age, the two cohorts' births and the log of infant mortality
      (seed triangle_coefficients). One row per area, year, sex and listed age, in the years whose
      deaths are not all given by Lexis triangle.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on splitting deaths into Lexis
          triangles; Rizzi, Gampe and Eilers (2015), American Journal of Epidemiology 182(2)
    data_tests:
      - grain:
          name: grain_int_split_deaths
          arguments:
            columns: [area, year, sex, age]

unit_tests:
  - name: a_square_is_split_by_the_regression_and_a_cohorts_year_in_half
    model: int_split_deaths
    description: Without births, infant mortality is taken as 0.01 and the cohorts as equal.
    given:
      - input: ref('int_given_deaths')
        rows:
          - {area: A, year: 2000, sex: male, age: 60, age_width: 1, shape: square, is_group: false, deaths: 1000}
          - {area: A, year: 2000, sex: male, age: 70, age_width: 2, shape: cohort, is_group: false, deaths: 10}
      - {input: ref('int_given_counts'), rows: []}
      - {input: ref('int_ungrouped_counts'), rows: []}
      - {input: ref('int_births'), rows: []}
      - input: ref('triangle_coefficients')
        format: sql
        rows: |
          select
              'male' as sex, 60 as first_age, 64 as last_age, 0.4838 as intercept, -0.0157 as age_effect,
              0.6992 as birth_share_effect, 0.0728 as effect_1918, -0.0352 as effect_1919,
              -0.0088 as infant_mortality_effect, 0 as infant_mortality_age_effect, 0 as low_infant_mortality_effect
    expect:
      rows:
        - {age: 60, lower_deaths: 508.625, upper_deaths: 491.375}  # 0.4838 - 0.0157 - 0.0088 ln 0.01
        - {age: 70, lower_deaths: 0, upper_deaths: 5}
        - {age: 71, lower_deaths: 5, upper_deaths: 0}

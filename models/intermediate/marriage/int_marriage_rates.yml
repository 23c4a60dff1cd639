models:
  - name: int_marriage_rates
    description: >-
      First marriages / the mean of the year's two populations, and the same on the never-married.
      One row per area, year, sex and age group of first marriages, as given.
    config:
      meta:
        source: >-
          Sugareva, on period total rates
        reads: [marriages]
    data_tests:
      - grain:
          name: grain_int_marriage_rates
          arguments:
            columns: [area, year, sex, age]

unit_tests:
  - name: first_marriages_over_the_mean_population_and_the_never_married
    model: int_marriage_rates
    given:
      - input: ref('int_area_figures')
        rows:
          - {area: A, kind: marriages, year: 2000, sex: female, age: 25, age_width: 1, marriage_order: first, value: 30}
      - input: ref('int_coverage')
        rows:
          - {area: A, kind: marriages, year: 2000, is_by_age: true, has_first_marriages: true}
      - input: ref('int_population')
        rows:
          - {area: A, year: 2000, sex: female, age: 25, population: 200, closing_population: 200, never_married_share: 0.5}
          - {area: A, year: 2001, sex: female, age: 25, population: 400, closing_population: 400, never_married_share: 0.5}
      - {input: ref('int_counts'), rows: []}
    expect:
      rows:
        - {first_marriage_rate: 0.1, never_married_rate: 0.2}  # 30 / 300 and 30 / 150

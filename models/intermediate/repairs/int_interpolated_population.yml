models:
  - name: int_interpolated_population
    description: >-
      A straight line, age by age, from the count before 1 January to the one after. One row per
      area, sex, age and 1 January that lies between counts at most a year apart.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on linear interpolation
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_interpolated_population
          arguments:
            columns: [area, sex, year, age]

unit_tests:
  - name: new_year_lies_a_quarter_of_the_way_between_two_octobers
    model: int_interpolated_population
    given:
      - input: ref('int_counts')
        rows:
          - {area: A, sex: male, year: 2000, year_fraction: 0.75, age: 30, population: 100}
          - {area: A, sex: male, year: 2001, year_fraction: 0.75, age: 30, closing_population: 140}
      - input: ref('int_count_intervals')
        rows:
          - {area: A, sex: male, start_year: 2000, start_fraction: 0.75, end_year: 2001, end_fraction: 0.75,
             last_estimate: 2001, method: interpolated}
    expect:
      rows:
        - {year: 2001, population: 110}

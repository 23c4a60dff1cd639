models:
  - name: int_estimated_population
    description: >-
      P = S - K + G h / H for a cohort: S was counted or born, K died since, G is what the next
      count finds beyond its survivors, and h of the H years between them have passed. One row per
      area, 1 January without a count, sex and age.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on intercensal survival
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_estimated_population
          arguments:
            columns: [area, year, sex, age]

unit_tests:
  - name: half_of_what_the_next_census_finds_has_come_halfway
    model: int_estimated_population
    description: Each cohort has 1,000 in 2000, loses 10 a year, and has 1,040 in 2002, so 60 came.
    given:
      - input: ref('int_count_intervals')
        rows:
          - {area: A, sex: male, start_year: 2000, start_fraction: 0, end_year: 2002, end_fraction: 0,
             last_estimate: 2001, method: intercensal}
      - input: ref('int_counted_cohorts')
        format: sql
        rows: |
          select 'A' as area, 'male' as sex, year, 0 as year_fraction, cohort, counted, counted as closing_count
          from (values (2000, 1000), (2002, 1040)) as counts (year, counted), range(1940, 2000) as cohorts (cohort)
      - input: ref('int_deaths')
        format: sql
        rows: |
          select 'A' as area, 'male' as sex, year, cohort, 5 as lower_deaths, 5 as upper_deaths_below, 10 as cohort_deaths
          from range(2000, 2002) as years (year), range(1940, 2000) as cohorts (cohort)
      - {input: ref('int_births_by_sex'), rows: []}
      - {input: ref('int_recorded_migration'), rows: []}
      - {input: ref('int_interpolated_population'), rows: []}
      - {input: ref('int_given_totals'), rows: []}
    expect:
      format: sql
      rows: |
        select
            'A' as area, 2001 as year, 'male' as sex, age, 'intercensal' as method, false as borders_change,
            if(age between 1 and 60, 1020, null) as population, population as closing_population
        from range(111) as ages (age)

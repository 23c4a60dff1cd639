models:
  - name: int_fertility_rates
    description: >-
      f(x) = births / women's exposure. A year with total births alone takes the nearest year's
      rates, scaled to them. One row per area, year and age from 12 to 55.
    config:
      meta:
        source: >-
          Sugareva, on period total rates
    data_tests:
      - grain:
          name: grain_int_fertility_rates
          arguments:
            columns: [area, year, age]

unit_tests:
  - name: a_year_without_ages_is_scaled_from_the_nearest
    model: int_fertility_rates
    description: 50 births to 1,000 women of each age in 2000, and 2,640 in all to as many in 2001.
    given:
      - input: ref('int_fertility_groups')
        format: sql
        rows: |
          select 'A' as area, 2000 as year, age, 1 as age_width, true as is_count, 50.0 as amount
          from range(12, 56) as ages (age)
      - {input: ref('int_ungrouped_births'), rows: []}
      - input: ref('int_triangles')
        format: sql
        rows: |
          select 'A' as area, year, 'female' as sex, age, 500 as lower_exposure, 500 as upper_exposure
          from range(2000, 2002) as years (year), range(12, 56) as ages (age)
      - input: ref('int_births_by_sex')
        rows:
          - {area: A, year: 2001, sex: total, births: 2640}
      - input: ref('stg_settings')
        rows:
          - {absent_rows_are_zero: false}
    expect:
      format: sql
      rows: |
        select 'A' as area, *, 1000 as exposure, births / 1000 as fertility_rate, fertility_rate as summed_rate
        from (values (2000, 50, 'given'), (2001, 60, 'scaled')) as years (year, births, method), range(12, 56) as ages (age)

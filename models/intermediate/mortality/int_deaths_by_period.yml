models:
  - name: int_deaths_by_period
    description: >-
      Deaths by ISO week, month and year. Months that are not given come from weeks, each spread
      evenly over its days. One row per area, year, period and number.
    config:
      meta:
        reads: [deaths_by_week, deaths_by_month]
    data_tests:
      - grain:
          name: grain_int_deaths_by_period
          arguments:
            columns: [area, year, period, number]

unit_tests:
  - name: a_week_is_spread_over_its_days_and_only_whole_months_count
    model: int_deaths_by_period
    given:
      - input: ref('int_area_figures')
        format: sql
        rows: >-
          select 'A' as area, 'deaths_by_week' as kind, 2020 as year, 'total' as sex, 0 as age,
          null::integer as month, unnest([1, 2, 3, 4, 5]) as week, unnest([7.0, 0, 0, 0, 70]) as value
      - {input: ref('int_yearly_totals'), rows: []}
    expect:
      rows:
        - {period: week, number: 1, deaths: 7}
        - {period: week, number: 2, deaths: 0}
        - {period: week, number: 3, deaths: 0}
        - {period: week, number: 4, deaths: 0}
        - {period: week, number: 5, deaths: 70}
        - {period: month, number: 1, deaths: 55}  # five days of the first week, and five of the last

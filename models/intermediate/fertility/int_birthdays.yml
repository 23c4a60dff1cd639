models:
  - name: int_birthdays
    description: >-
      b = sum of f (u0 + u1) / 2 and v = sum of f (u0^2 + u0 u1 + u1^2) / 3 - b^2, where f is a
      month's share of the births and u0 to u1 its part of the year. One row per area and cohort
      with births by month.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on exposure to risk
        reads: [births_by_month]
    data_tests:
      - grain:
          name: grain_int_birthdays
          arguments:
            columns: [area, cohort]

unit_tests:
  - name: births_in_proportion_to_the_days_are_spread_evenly
    model: int_birthdays
    given:
      - input: ref('int_area_figures')
        format: sql
        rows: |
          select
              'A' as area, 'births_by_month' as kind, 2000 as year, month,
              day(last_day(make_date(2000, month, 1))) as value
          from range(1, 13) as months (month)
      - input: ref('int_series')
        rows:
          - {area: A, loaded_area: A}
          - {area: A before, loaded_area: A, as_of: 2000}
    expect:
      rows:
        - {area: A, birthday_mean: 0.5, birthday_variance: 0.083}  # 1 / 12; the earlier series sees nothing

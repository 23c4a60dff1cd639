models:
  - name: excess_mortality
    description: >-
      Deaths of both sexes against those that the years of excess.baseline_years lead one to
      expect. One row per area, year, period, number and baseline, from the baseline's first year
      on.
    config:
      meta:
        source: >-
          Eurostat (demo_mexrt) for the mean; Karlinsky and Kobak (2021) for the trend
    data_tests:
      - sound_rows:
          name: sound_rows_excess_mortality
          arguments:
            grain: [area, year, period, number, baseline]
            rules:
              - expected_deaths >= 0
              - abs(deaths - expected_deaths - excess) < 1e-6
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - name: year
        data_type: integer
        description: >-
          Calendar year; for weeks, and a year summed from them, the ISO year.
      - name: period
        data_type: varchar
        description: >-
          week, month or year. Filter on it before you sum.
      - {name: number, data_type: integer, description: "The ISO week or the month; 1 for a year."}
      - name: baseline
        data_type: varchar
        description: >-
          mean (of that period in the baseline years), trend (a level for each period and one
          slope) or age_adjusted (the baseline years' rates by sex and age, for years only).
      - {name: deaths, data_type: double, description: "Deaths in the period, in persons."}
      - name: expected_deaths
        data_type: double
        description: >-
          Deaths that the baseline expects, in persons.
      - {name: excess, data_type: double, description: "Deaths less expected deaths, in persons."}
      - name: excess_percent
        data_type: double
        description: >-
          The excess as a percentage of the expected deaths.
      - name: standard_error
        data_type: double
        description: >-
          Standard error of the excess, in persons; NULL for the baseline's own years.
      - name: summed_from
        data_type: varchar
        description: >-
          The period that was fitted. A year is the sum of its months for mean and of its weeks
          for trend, where the area has them.
      - name: residual_deviation
        data_type: double
        description: >-
          Standard deviation of one fitted period about the baseline, in persons.

unit_tests:
  - name: the_trend_goes_on_and_the_mean_does_not
    model: excess_mortality
    given:
      - input: ref('int_deaths_by_period')
        rows:
          - {area: A, period: year, number: 1, year: 2017, deaths: 100}
          - {area: A, period: year, number: 1, year: 2018, deaths: 113}
          - {area: A, period: year, number: 1, year: 2019, deaths: 120}
          - {area: A, period: year, number: 1, year: 2020, deaths: 150}
      - {input: ref('mortality_rates'), rows: []}
      - input: ref('stg_settings')
        format: sql
        rows: select [2017, 2018, 2019] as mean_baseline_years, [2017, 2018, 2019] as baseline_years
    expect:
      rows:
        - {baseline: mean, excess: -11, standard_error: null}
        - {baseline: mean, excess: 2, standard_error: null}
        - {baseline: mean, excess: 9, standard_error: null}
        - {baseline: mean, excess: 39, standard_error: 11.719}  # the root of 103 (1/3 + 1)
        - {baseline: trend, excess: -1, standard_error: null}
        - {baseline: trend, excess: 2, standard_error: null}
        - {baseline: trend, excess: -1, standard_error: null}
        - {baseline: trend, excess: 19, standard_error: 4.472}  # the root of 6 (1/3 + 4/2 + 1)

models:
  - name: mortality_rates
    description: >-
      Period death rates. One row per area, year, sex and age. Both sexes together mix the two
      smoothed rates by women's share of the exposure.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on death rates
    data_tests:
      - sound_rows:
          name: sound_rows_mortality_rates
          arguments:
            grain: [area, year, sex, age]
            rules:
              - death_rate >= 0
              - smoothed_death_rate >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: deaths, data_type: double, description: "Deaths in the year, in persons."}
      - name: exposure
        data_type: double
        description: "Time at risk in the year, in person-years."
      - name: death_rate
        data_type: double
        description: "Deaths per person-year; NULL without exposure."
      - name: smoothed_death_rate
        data_type: double
        description: >-
          Deaths per person-year over the pooled years, with Kannisto's curve at old ages and the
          neighbours' rate at nearly empty ones.
      - name: pooled_deaths
        data_type: double
        description: "Deaths in the years that life_table.pool_years pools, in persons."
      - name: pooled_exposure
        data_type: double
        description: "Time at risk in those years, in person-years."
      - name: pooled_years
        data_type: integer
        description: "{{ doc('pooled_years') }}"
      - name: method
        data_type: varchar
        description: "Where the smoothed rate is from: observed, kannisto or neighbouring_ages."

unit_tests:
  - name: both_sexes_add_counts_and_nobody_at_risk_gives_no_rate
    model: mortality_rates
    given:
      - input: ref('int_death_rates')
        rows:
          - {area: A, year: 2000, sex: female, age: 9, deaths: 3, exposure: 300, pooled_exposure: 300, smoothed_death_rate: 0.01}
          - {area: A, year: 2000, sex: male, age: 9, deaths: 5, exposure: 100, pooled_exposure: 100, smoothed_death_rate: 0.05}
          - {area: A, year: 2001, sex: male, age: 9, deaths: 0, exposure: 0}
      - input: ref('areas')
        rows:
          - {area: A}
    expect:
      rows:
        - {year: 2000, sex: female, death_rate: 0.01, smoothed_death_rate: 0.01}
        - {year: 2000, sex: male, death_rate: 0.05, smoothed_death_rate: 0.05}
        - {year: 2000, sex: total, death_rate: 0.02, smoothed_death_rate: 0.02}  # 8 / 400
        - {year: 2001, sex: male, death_rate: null, smoothed_death_rate: null}

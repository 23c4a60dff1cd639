models:
  - name: int_death_rates
    description: >-
      m = deaths / exposure. From the first age of 80 to 95 at which a sex has 100 deaths or fewer,
      Kannisto's a exp(b z) / (1 + a exp(b z)) with z = x + 1/2 - 80, fitted from 80 by Poisson
      likelihood. One row per area, year with deaths, sex and age.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on period life tables
    data_tests:
      - grain:
          name: grain_int_death_rates
          arguments:
            columns: [area, year, sex, age]

unit_tests:
  - name: rates_on_a_kannisto_curve_stay_on_it_and_a_thin_age_borrows
    model: int_death_rates
    description: With a = 0.1 and b = 0.1 the odds of dying are 0.1 exp(0.1 (x + 0.5 - 80)).
    given:
      - input: ref('int_triangles')
        format: sql
        rows: |
          select
              'A' as area, 2000 as year, 'male' as sex, age, true as has_deaths,
              exposure as lower_exposure, 0 as upper_exposure, 0 as upper_deaths,
              coalesce(deaths, exposure / (1 + 10 * exp(-0.1 * (age - 79.5)))) as lower_deaths
          from (
              values (50, 98, 1), (51, 2, 1), (80, 9000, null), (85, 9000, null), (90, 100, null)
          ) as ages (age, exposure, deaths)
      - input: ref('stg_settings')
        rows:
          - {pool_years: 1}
    expect:
      rows:
        - {age: 50, method: observed, smoothed_death_rate: 0.01}
        - {age: 51, method: neighbouring_ages, smoothed_death_rate: 0.02}  # 2 / 100
        - {age: 80, method: observed, smoothed_death_rate: 0.095}
        - {age: 85, method: observed, smoothed_death_rate: 0.148}
        - {age: 90, method: kannisto, smoothed_death_rate: 0.222}  # odds of 0.286

models:
  - name: int_open_age_deaths
    description: >-
      The open group's deaths, in proportion to S(z) - S(z + 1/2) and to cohort size. S(z) = ((1 +
      a) / (1 + a exp(b z))) ^ (1 / b) is fitted to the 20 ages below it. One row per area, year,
      sex and age of an open group that the survival curve splits.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on the open age interval
    data_tests:
      - grain:
          name: grain_int_open_age_deaths
          arguments:
            columns: [area, year, sex, age]

models:
  - name: int_given_counts
    description: >-
      The counts as given. Each known age is multiplied by (known + unknown) / known. One row per
      area, count, sex and age from 0 to 110, as given, with the unknown shared out.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on unknown age
        reads: [population]
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_given_counts
          arguments:
            columns: [area, year, year_fraction, in_old_borders, sex, age]

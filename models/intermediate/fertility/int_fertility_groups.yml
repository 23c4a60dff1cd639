models:
  - name: int_fertility_groups
    description: >-
      Births, or sums of rates, by group of mothers' ages, with unknown ages shared out. One row per
      area, year and group of mothers' ages, within 12 to 55.
    config:
      meta:
        reads: [births_by_age, fertility_rates]
    data_tests:
      - grain:
          name: grain_int_fertility_groups
          arguments:
            columns: [area, year, age]

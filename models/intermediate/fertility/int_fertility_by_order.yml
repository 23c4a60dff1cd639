models:
  - name: int_fertility_by_order
    description: >-
      Births and rates by birth order. One row per area, year and birth order.
    config:
      meta:
        reads: [births_by_age]
    data_tests:
      - grain:
          name: grain_int_fertility_by_order
          arguments:
            columns: [area, year, birth_order]

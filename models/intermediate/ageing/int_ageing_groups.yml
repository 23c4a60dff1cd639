models:
  - name: int_ageing_groups
    description: >-
      The population in five-year groups. One row per area, scenario, year, sex and five-year group
      up to 110, observed or projected.
    data_tests:
      - grain:
          name: grain_int_ageing_groups
          arguments:
            columns: [area, scenario, year, sex, age]

models:
  - name: int_maternity
    description: >-
      Fertility, mortality and population side by side, for the reproduction measures. One row per
      area, year with fertility rates, and age.
    data_tests:
      - grain:
          name: grain_int_maternity
          arguments:
            columns: [area, year, age]

models:
  - name: int_forecast_history
    description: >-
      The populations, events and rates that a base year may see. One row per area, base year, year
      with a population, sex and age.
    data_tests:
      - grain:
          name: grain_int_forecast_history
          arguments:
            columns: [area, base_year, year, sex, age]

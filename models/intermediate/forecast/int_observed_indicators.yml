models:
  - name: int_observed_indicators
    description: >-
      What a backtest is held against. One row per area with a backtest, year and indicator.
    data_tests:
      - grain:
          name: grain_int_observed_indicators
          arguments:
            columns: [area, year, indicator]

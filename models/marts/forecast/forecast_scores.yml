models:
  - name: forecast_scores
    description: >-
      How the backtest did, over all areas and origins. One row per model, indicator and horizon.
    data_tests:
      - sound_rows:
          name: sound_rows_forecast_scores
          arguments:
            grain: [model, indicator, horizon]
            rules:
              - coverage between 0 and 1
    columns:
      - name: model
        data_type: varchar
        description: >-
          calibrated or classic, or a rival without an interval: no_change, or straight_line through the
          ends of the last ten years.
      - {name: indicator, data_type: varchar, description: "{{ doc('forecast_indicator') }}"}
      - {name: horizon, data_type: integer, description: "Years after the origin."}
      - {name: cases, data_type: integer, description: "Number of forecasts that were scored."}
      - name: coverage
        data_type: double
        description: "Share of the cases, from 0 to 1, whose 90% interval held the outcome."
      - name: median_error_percent
        data_type: double
        description: "Mean absolute error of the median, in percent of the outcome."
      - name: interval_score
        data_type: double
        description: >-
          The 90% interval's width plus 20 times any miss, in percent of the outcome, on average.
          Lower is better.

unit_tests:
  - name: a_miss_costs_twenty_times_its_size
    model: forecast_scores
    given:
      - input: ref('forecast_backtest')
        rows:
          - {origin: 2000, year: 2005, observed: 100, p05: 90, p50: 102, p95: 110}
          - {origin: 2005, year: 2010, observed: 200, p05: 170, p50: 180, p95: 190}
      - input: ref('int_rival_forecasts')
        rows: []
    expect:
      rows:
        # Errors of 2% and 10%; scores of 20 and (20 + 20 * 10) / 2 = 110.
        - {horizon: 5, cases: 2, coverage: 0.5, median_error_percent: 6, interval_score: 65}

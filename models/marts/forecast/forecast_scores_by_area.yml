models:
  - name: forecast_scores_by_area
    description: >-
      How the backtest did, in each area, over all origins. One row per area, model,
      indicator and horizon.
    data_tests:
      - sound_rows:
          name: sound_rows_forecast_scores_by_area
          arguments:
            grain: [area, model, indicator, horizon]
            rules:
              - coverage between 0 and 1
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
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

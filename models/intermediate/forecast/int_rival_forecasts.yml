models:
  - name: int_rival_forecasts
    description: >-
      What no change, and a straight line through the last ten years' ends, would have forecast. One row
      per area, rule, origin, year and indicator.
    data_tests:
      - grain:
          name: grain_int_rival_forecasts
          arguments:
            columns: [area, model, origin, year, indicator]

unit_tests:
  - name: a_line_goes_on_from_the_last_known_year
    model: int_rival_forecasts
    given:
      - input: ref('forecast_backtest')
        rows:
          - {area: A, origin: 2000, year: 2004, indicator: births, observed: 140}
      - input: ref('int_observed_indicators')
        rows:
          - {area: A, indicator: births, is_event: true, year: 1988, observed: 0}
          - {area: A, indicator: births, is_event: true, year: 1989, observed: 100}
          - {area: A, indicator: births, is_event: true, year: 1999, observed: 120}
          - {area: A, indicator: births, is_event: true, year: 2000, observed: 999}
    expect:
      rows:
        - {model: no_change, p50: 120}
        - {model: straight_line, p50: 130}  # 2 more a year, for five years

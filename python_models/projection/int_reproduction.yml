models:
  - name: int_reproduction
    description: >-
      The net reproduction rate is the sum of L(x) f(x) x the share of girls, and Lotka's r makes
      that sum 1 when discounted by exp(-r x). One row per area and year with fertility rates.
    config:
      meta:
        source: >-
          Trayanov, on branching processes
    data_tests:
      - grain:
          name: grain_int_reproduction
          arguments:
            columns: [area, year]

models:
  - name: int_marriages
    description: >-
      The year's marriages. One row per area and year.
    config:
      meta:
        reads: [marriages]
    data_tests:
      - grain:
          name: grain_int_marriages
          arguments:
            columns: [area, year]

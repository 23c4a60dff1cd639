models:
  - name: int_yearly_totals
    description: >-
      The year's totals. Net migration = P(t + 1) - P(t) - births + deaths. One row per area and
      year.
    config:
      meta:
        reads: [immigration, emigration, divorces]
        with_next_year: true
    data_tests:
      - grain:
          name: grain_int_yearly_totals
          arguments:
            columns: [area, year]

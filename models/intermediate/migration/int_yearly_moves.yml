models:
  - name: int_yearly_moves
    description: Recorded moves of each kind, summed. One row per area and year.
    config:
      meta:
        reads: [immigration, emigration, net_migration]
        source: >-
          The balancing equation
    data_tests:
      - grain:
          name: grain_int_yearly_moves
          arguments:
            columns: [area, year]

models:
  - name: int_internal_moves
    description: >-
      Arrivals from, and departures to, the rest of the country. One row per area and year.
    config:
      meta:
        source: >-
          The balancing equation
    data_tests:
      - grain:
          name: grain_int_internal_moves
          arguments:
            columns: [area, year]
unit_tests:
  - name: a_move_counts_for_every_border_that_it_crosses
    model: int_internal_moves
    given:
      - input: ref('stg_areas')
        rows:
          - {area: land, is_part: false}
          - {area: north, parent: land, is_part: true}
          - {area: a, parent: north, is_part: true}
          - {area: b, parent: north, is_part: true}
          - {area: south, parent: land, is_part: true}
      - input: ref('stg_figures')
        rows:
          - {kind: internal_migration, area: a, origin: b, year: 2000, value: 10}
          - {kind: internal_migration, area: a, origin: a, year: 2000, value: 999}
          - {kind: internal_migration, area: south, origin: a, year: 2000, span_years: 2, value: 8}
          - {kind: internal_departures, area: south, year: 2000, value: 3}
    expect:
      rows:
        - {area: a, year: 2000, internal_arrivals: 10, internal_departures: 4}
        - {area: a, year: 2001, internal_arrivals: null, internal_departures: 4}
        - {area: b, year: 2000, internal_arrivals: null, internal_departures: 10}
        - {area: north, year: 2000, internal_arrivals: 0, internal_departures: 4}
        - {area: north, year: 2001, internal_arrivals: null, internal_departures: 4}
        - {area: south, year: 2000, internal_arrivals: 4, internal_departures: 3}
        - {area: south, year: 2001, internal_arrivals: 4, internal_departures: null}
        - {area: land, year: 2000, internal_arrivals: 0, internal_departures: 0}
        - {area: land, year: 2001, internal_arrivals: 0, internal_departures: 0}

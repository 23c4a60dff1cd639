models:
  - name: int_coverage
    description: >-
      What each loaded table holds: its sexes, ages and gaps, and its total if it is whole. One row
      per area, kind and year.
    data_tests:
      - grain:
          name: grain_int_coverage
          arguments:
            columns: [area, kind, year, date, borders, territory]
            optional: [date, borders, territory]

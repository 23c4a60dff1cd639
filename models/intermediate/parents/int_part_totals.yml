models:
  - name: int_part_totals
    description: >-
      A parent's own population beside the sum of its parts'. One row per parent area and 1 January
      on which it and all its parts have a count.
    data_tests:
      - grain:
          name: grain_int_part_totals
          arguments:
            columns: [area, year]

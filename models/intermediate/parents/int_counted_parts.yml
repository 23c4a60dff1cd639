models:
  - name: int_counted_parts
    description: >-
      The parts that make up a parent in each year, each person counted once. One row per parent
      area, kind, year and part that belongs in the parent's sum.
    data_tests:
      - grain:
          name: grain_int_counted_parts
          arguments:
            columns: [area, kind, year, part]

models:
  - name: int_swapped_sexes
    description: Years in which the sexes seem to have changed places. One row per area, kind and year.
    data_tests:
      - grain: {arguments: {columns: [area, kind, year]}}

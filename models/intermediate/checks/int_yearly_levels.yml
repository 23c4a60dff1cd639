models:
  - name: int_yearly_levels
    description: Births and deaths beside the years around them. One row per area, kind, year and sex.
    data_tests:
      - grain: {arguments: {columns: [area, kind, year, sex]}}

models:
  - name: int_table_totals
    description: Totals of the tables that are whole. One row per area, kind, year, day and sex.
    data_tests:
      - grain: {arguments: {columns: [area, kind, year, date, sex], optional: [date]}}

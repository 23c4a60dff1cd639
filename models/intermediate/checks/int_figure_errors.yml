models:
  - name: int_figure_errors
    description: Errors that the figures show by themselves. One row per area, kind, year and message.
    data_tests:
      - grain: {arguments: {columns: [area, kind, year, message]}}

models:
  - name: int_check_notes
    description: What the checks found, as rows of data_notes. One row per note.
    data_tests:
      - grain: {arguments: {columns: [area, year, kind, code, message], optional: [year]}}

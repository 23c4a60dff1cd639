models:
  - name: int_yearbook_notes
    description: >-
      The rows of data_notes on comparisons and summaries that an area cannot have. One row per
      note.
    data_tests:
      - grain:
          name: grain_int_yearbook_notes
          arguments:
            columns: [area, year, kind, severity, code, message]
            optional: [year]

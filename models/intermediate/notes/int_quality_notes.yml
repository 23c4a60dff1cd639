models:
  - name: int_quality_notes
    description: >-
      The rows of data_notes on doubtful figures. One row per doubt about the figures themselves.
    data_tests:
      - grain:
          name: grain_int_quality_notes
          arguments:
            columns: [area, year, kind, severity, code, message]
            optional: [year, code]

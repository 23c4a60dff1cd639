models:
  - name: int_input_notes
    description: >-
      The rows of data_notes on what is loaded. One row per note on what was loaded, and on what is
      lacking.
    data_tests:
      - grain:
          name: grain_int_input_notes
          arguments:
            columns: [area, year, kind, severity, code, message]
            optional: [year, code]

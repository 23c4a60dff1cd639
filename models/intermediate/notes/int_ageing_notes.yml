models:
  - name: int_ageing_notes
    description: >-
      The rows of data_notes on ageing. One row per note on ageing.
    data_tests:
      - grain:
          name: grain_int_ageing_notes
          arguments:
            columns: [area, year, kind, severity, code, message]
            optional: [year, code]

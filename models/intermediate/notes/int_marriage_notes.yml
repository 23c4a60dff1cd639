models:
  - name: int_marriage_notes
    description: >-
      The rows of data_notes on marriage. One row per note on marriage and divorce rates.
    data_tests:
      - grain:
          name: grain_int_marriage_notes
          arguments:
            columns: [area, year, kind, severity, code, message]
            optional: [year, code]

models:
  - name: int_fertility_notes
    description: >-
      The rows of data_notes on fertility. One row per note on how births and fertility were
      derived.
    data_tests:
      - grain:
          name: grain_int_fertility_notes
          arguments:
            columns: [area, year, kind, severity, code, message]
            optional: [year, code]

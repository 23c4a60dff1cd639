models:
  - name: int_population_notes
    description: >-
      The rows of data_notes on population. One row per note on how a population or its migration
      was derived.
    data_tests:
      - grain:
          name: grain_int_population_notes
          arguments:
            columns: [area, year, kind, severity, code, message]
            optional: [year, code]

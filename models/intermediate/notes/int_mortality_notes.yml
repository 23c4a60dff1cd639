models:
  - name: int_mortality_notes
    description: >-
      The rows of data_notes on mortality. One row per note on how deaths and life tables were
      derived.
    data_tests:
      - grain:
          name: grain_int_mortality_notes
          arguments:
            columns: [area, year, kind, severity, code, message]
            optional: [year, code]

models:
  - name: stg_accepted_notes
    description: >-
      The notes that the setting `accept` takes as true. One row per entry of the setting `accept`.
    data_tests:
      - grain:
          name: grain_stg_accepted_notes
          arguments:
            columns: [code, areas, years]
            optional: [areas, years]

models:
  - name: stg_settings
    description: >-
      The settings that the models use, as columns. One row.
    data_tests:
      - grain:
          name: grain_stg_settings
          arguments:
            columns: [settings]

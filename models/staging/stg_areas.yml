models:
  - name: stg_areas
    description: >-
      Every area that is loaded or is the parent of some, with its years and whether it is a part.
      One row per area, whether or not the setting `areas` wants it.
    data_tests:
      - grain:
          name: grain_stg_areas
          arguments:
            columns: [area]

models:
  - name: int_series
    description: >-
      An area with all its figures and, for each forecast from an earlier year, the same without the
      later ones. One row per series.
    config:
      meta:
        names_areas: true
    data_tests:
      - grain:
          name: grain_int_series
          arguments:
            columns: [area]

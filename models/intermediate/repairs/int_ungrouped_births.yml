models:
  - name: int_ungrouped_births
    description: >-
      Groups of mothers' ages, split by the penalised composite link model. One row per area, year
      with groups of mothers' ages, and age.
    config:
      meta:
        source: >-
          Rizzi, Gampe and Eilers (2015), American Journal of Epidemiology 182(2)
    data_tests:
      - grain:
          name: grain_int_ungrouped_births
          arguments:
            columns: [area, year, age]

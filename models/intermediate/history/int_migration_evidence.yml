models:
  - name: int_migration_evidence
    description: >-
      Recorded moves, censuses, break flags and the steps of sibling areas. One row per area and year.
    config: {meta: {reads: [population, immigration, emigration]}}
    data_tests:
      - grain:
          name: grain_int_migration_evidence
          arguments:
            columns: [area, year]

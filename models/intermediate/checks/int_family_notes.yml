models:
  - name: int_family_notes
    description: >-
      The rows of data_notes that an area has from its relatives. A summed parent has the errors of
      its parts; `unsound_bases` are the first and last year from which it then cannot be projected.
      One row per area, kind, year and code.
    config:
      tags: [whole_families]
    data_tests:
      - grain:
          name: grain_int_family_notes
          arguments:
            columns: [area, kind, year, code]
            optional: [year]

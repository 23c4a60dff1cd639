models:
  - name: lexis_triangles
    description: >-
      Deaths and exposure by year, age and year of birth. One row per area, year, sex, age and
      cohort: year - age is the lower triangle, year - age - 1 the upper. Age 110 has one row.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on exposure to risk
    data_tests:
      - sound_rows:
          name: sound_rows_lexis_triangles
          arguments:
            grain: [area, year, sex, age, cohort]
            rules:
              - deaths >= 0
              - exposure >= 0
              - year - age - cohort in (0, 1)
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: cohort, data_type: integer, description: "{{ doc('cohort') }}"}
      - {name: deaths, data_type: double, description: "Deaths, in persons."}
      - {name: exposure, data_type: double, description: "Time at risk, in person-years."}
      - name: method
        data_type: varchar
        description: >-
          How the deaths were made: given, unknown_spread, not_listed, split_square, split_cohort,
          ungrouped or open_age_curve.

models:
  - name: int_births
    description: >-
      The year's births, from the first kind that gives them, and by sex. One row per area and year.
    config:
      meta:
        reads: [births, births_by_age, births_by_month]
    data_tests:
      - grain:
          name: grain_int_births
          arguments:
            columns: [area, year]

unit_tests:
  - name: births_without_sex_are_105_boys_for_100_girls
    model: int_births
    given:
      - input: ref('int_area_figures')
        rows:
          - {area: A, kind: births, year: 2000, sex: total, value: 410}
      - {input: ref('int_coverage'), rows: []}
    expect:
      rows:
        - {female: 200, male: 210, is_split_by_sex: false}

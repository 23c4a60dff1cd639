models:
  - name: int_recorded_migration
    description: >-
      Recorded flows by cohort. An age gives half to each of its two. A group is shared by 0.02
      exp(-0.1 x) + 0.06 exp(-0.1 (x - 20) - exp(-0.4 (x - 20))) + 0.003, thinned at old ages. One
      row per area, year, sex and cohort, for years with recorded flows.
    config:
      meta:
        source: >-
          Rogers and Castro (1981), Model Migration Schedules
        reads: [immigration, emigration]
    data_tests:
      - grain:
          name: grain_int_recorded_migration
          arguments:
            columns: [area, year, sex, cohort]

unit_tests:
  - name: an_ages_migrants_go_half_to_each_of_its_cohorts
    model: int_recorded_migration
    given:
      - input: ref('int_area_figures')
        rows:
          - {area: A, kind: immigration, year: 2000, sex: male, age: 30, age_width: 1, value: 10}
      - input: ref('int_coverage')
        rows:
          - {area: A, kind: immigration, year: 2000, is_by_age: true, has_absent_rows: false}
      - input: ref('int_series')
        rows:
          - {area: A, loaded_area: A}
    expect:
      format: sql
      rows: |
        select
            'A' as area, 2000 as year, 'male' as sex, cohort, if(cohort in (1969, 1970), 5, 0) as immigration,
            true as is_immigration_by_age, null as emigration, null as is_emigration_by_age
        from range(1890, 2001) as cohorts (cohort)

models:
  - name: int_life_table_accounts
    description: >-
      Cohort deaths between two counts, from given life tables. One row per area, sex, span and
      group at its end.
    config:
      meta:
        source: >-
          Hristov (2003)
        reads: [life_table]
    data_tests:
      - grain:
          name: grain_int_life_table_accounts
          arguments:
            columns: [area, sex, start_year, end_year, age]

unit_tests:
  - name: cohorts_die_as_the_tables_person_years_fall
    model: int_life_table_accounts
    given:
      - input: ref('int_area_figures')
        rows:
          - {area: A, kind: life_table, sex: male, year: 2002, age: 0, age_width: 5, value: 490000}
          - {area: A, kind: life_table, sex: male, year: 2002, age: 5, age_width: 5, value: 441000}
          - {area: A, kind: life_table, sex: male, year: 2002, age: 10, value: 1323000}
      - input: ref('int_ageing_groups')
        format: sql
        rows: >-
          select 'A' as area, '' as scenario, 'male' as sex, 2000 as year,
          unnest([0, 5, 10]) as age, unnest([100.0, 200, 200]) as population
      - input: ref('int_births_by_sex')
        format: sql
        rows: select 'A' as area, 'male' as sex, unnest(range(2000, 2005)) as year, 10.0 as births
      - {input: ref('stg_settings'), format: sql, rows: "select [5] as ageing_spans"}
    expect:
      rows:
        - {age: 0, births: 50, deaths: 1}  # 2% of the newborn
        - {age: 5, births: null, deaths: 10}  # a tenth of 100
        - {age: 10, births: null, deaths: 100}  # a quarter of 400

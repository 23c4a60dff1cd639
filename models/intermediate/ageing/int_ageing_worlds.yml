models:
  - name: int_ageing_worlds
    description: >-
      P'(next group) = P (1 - deaths / origin + migration / origin), step by step, with each
      factor's own intensities or those of one span earlier. Births = sum of fertility x mean women.
      One row per area, scenario, sex, span and group at its end.
    config:
      meta:
        source: >-
          Hristov (2008), first task
    data_tests:
      - grain:
          name: grain_int_ageing_worlds
          arguments:
            columns: [area, scenario, sex, start_year, end_year, age]

unit_tests:
  - name: held_mortality_is_that_of_one_span_earlier
    model: int_ageing_worlds
    description: Groups of 100, without births or migration, lost a tenth in 1995-99 and a fifth in 2000-04.
    given:
      - input: ref('int_ageing_steps')
        format: sql
        rows: |
          select
              'A' as area, 's' as scenario, 'male' as sex, start_year, age, 100.0::double as start_population,
              100.0::double as origin, deaths::double as deaths, 0::double as migration,
              0::double as births_by_mother, 0::double as mean_women
          from (values (1995, 10), (2000, 20)) as steps (start_year, deaths), range(0, 95, 5) as ages (age)
      - input: ref('int_ageing_groups')
        rows:
          - {area: A, scenario: s, sex: male, year: 2000, age: 0, may_start_span: true}
      - input: ref('stg_settings')
        format: sql
        rows: |
          select [5] as ageing_spans
    expect:
      format: sql
      rows: |
        select
            'A' as area, 's' as scenario, 'male' as sex, 2000 as start_year, 2005 as end_year, age,
            if(age = 0, 0, null) as held_births,
            case age when 0 then 0 when 90 then 20 else 10 end as held_deaths,
            case age when 0 then 0 when 90 then 180 else 90 end as population_held,
            case age when 0 then 0 when 90 then 160 else 80 end as population_mortality,
            population_held as population_fertility,
            population_held as population_migration,
            population_held as population_fertility_migration,
            population_mortality as population_fertility_mortality,
            population_mortality as population_mortality_migration,
            population_mortality as population_fertility_mortality_migration
        from range(0, 95, 5) as ages (age)

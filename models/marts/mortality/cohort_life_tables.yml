models:
  - name: cohort_life_tables
    description: >-
      Life tables of the cohorts seen from birth through age 90, unsmoothed. One row per area,
      cohort, sex and age, up to the last age that anyone reached. q = (DL + DU) / (P + DL).
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on cohort life tables
    data_tests:
      - sound_rows:
          name: sound_rows_cohort_life_tables
          arguments:
            grain: [area, cohort, sex, age]
            rules:
              - death_probability between 0 and 1
              - survivors between 0 and 100000
              - person_years >= 0
              - life_expectancy >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: cohort, data_type: integer, description: "{{ doc('cohort') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: death_rate, data_type: double, description: "{{ doc('death_rate') }}"}
      - {name: death_probability, data_type: double, description: "{{ doc('death_probability') }}"}
      - {name: survivors, data_type: double, description: "{{ doc('survivors') }}"}
      - {name: person_years, data_type: double, description: "{{ doc('person_years') }}"}
      - {name: life_expectancy, data_type: double, description: "{{ doc('life_expectancy') }}"}
      - name: method
        data_type: varchar
        description: "observed, or latest_cohorts for an age that the cohort has not reached yet."

unit_tests:
  - name: a_cohort_that_all_die_at_ninety_and_a_half
    model: cohort_life_tables
    description: The 100 born in 1900 are all alive on 1 January 1991, and die before their next birthday.
    given:
      - input: ref('int_deaths')
        format: sql
        rows: |
          select
              'A' as area, 'female' as sex, year, year - cohort as age, cohort, 0.0 as lower_deaths,
              if(year = 1991 and cohort = 1901, 100, 0) as upper_deaths
          from range(1900, 1992) as years (year), range(1900, 1992) as cohorts (cohort)
      - input: ref('int_population')
        format: sql
        rows: |
          select 'A' as area, 'female' as sex, 1901 + age as year, age, 100.0 as population, 100.0 as closing_population
          from range(91) as ages (age)
      - {input: ref('int_birthdays'), rows: []}
      - input: ref('areas')
        rows:
          - {area: A}
    expect:
      format: sql
      rows: |
        -- The last age has 100 - 100 / 3 person-years for its 100 deaths.
        select
            'A' as area, 1900 as cohort, 'female' as sex, age, 'observed' as method, 100000 as survivors,
            if(age = 90, 1.5, 0) as death_rate, (age = 90)::integer as death_probability,
            if(age = 90, 200000 / 3, 100000) as person_years, 90 - age + 2 / 3 as life_expectancy
        from range(91) as ages (age)

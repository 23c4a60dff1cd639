models:
  - name: crude_rate_changes
    description: >-
      The change of a crude rate, split into that of the population's structure by sex and
      five-year age group and that of the groups' own rates. One row per area, rate and pair of
      years: neighbours, and those ageing.spans apart.
    config:
      meta:
        source: >-
          Kitagawa (1955); Sugareva, on period total rates
    data_tests:
      - sound_rows:
          name: sound_rows_crude_rate_changes
          arguments:
            grain: [area, rate, start_year, end_year]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: rate, data_type: varchar, description: "crude_birth_rate or crude_death_rate."}
      - {name: start_year, data_type: integer, description: "The earlier calendar year."}
      - {name: end_year, data_type: integer, description: "The later calendar year."}
      - name: start_rate
        data_type: double
        description: >-
          The earlier rate, per 1,000 of the mean population.
      - name: end_rate
        data_type: double
        description: >-
          The later rate, per 1,000 of the mean population.
      - name: from_age_structure
        data_type: double
        description: >-
          Change, per 1,000, that is due to the structure by sex and age.
      - name: from_intensity
        data_type: double
        description: >-
          Change, per 1,000, that is due to the rates by sex and age.

unit_tests:
  - name: an_older_population_has_more_deaths_at_the_same_rates
    model: crude_rate_changes
    given:
      - input: ref('int_mortality_groups')
        format: sql
        rows: >-
          select 'A' as area, 'total' as sex, unnest([2000, 2001]) as year,
          unnest([[900, 100], [800, 200]]) as population_by_age, unnest([[9, 10], [8, 20]]) as deaths_by_age
      - {input: ref('abridged_fertility_rates'), rows: []}
      - input: ref('int_yearly_totals')
        rows:
          - {area: A, year: 2000, deaths: 19, mean_population: 1000}
          - {area: A, year: 2001, deaths: 28, mean_population: 1000}
      - {input: ref('stg_settings'), format: sql, rows: "select [5] as ageing_spans"}
    expect:
      rows:
        - {start_rate: 19, end_rate: 28, from_age_structure: 9, from_intensity: 0}

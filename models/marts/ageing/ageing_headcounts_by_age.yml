models:
  - name: ageing_headcounts_by_age
    description: >-
      The accounts behind ageing_headcounts. One row per area, sex, span, variant and five-year
      group reached at its end.
    config:
      meta:
        source: >-
          Hristov (2003)
    data_tests:
      - sound_rows:
          name: sound_rows_ageing_headcounts_by_age
          arguments:
            grain: [area, sex, start_year, end_year, variant, age]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: start_year, data_type: integer, description: "{{ doc('start_year') }}"}
      - {name: end_year, data_type: integer, description: "{{ doc('end_year') }}"}
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - {name: age, data_type: integer, description: "{{ doc('group_age') }}"}
      - name: births
        data_type: double
        description: "Births, in persons, for a group born in the span."
      - name: deaths
        data_type: double
        description: "The cohort's deaths over the span, in persons."
      - name: migration
        data_type: double
        description: "The cohort's net migration over the span, in persons."
      - name: held_births
        data_type: double
        description: "Births, in persons, that would have kept the group's share."
      - name: held_deaths
        data_type: double
        description: "Deaths, in persons, at the probability of one span earlier."
      - name: held_migration
        data_type: double
        description: "Net migration, in persons, that would have kept the group's share."
      - name: deaths_change
        data_type: double
        description: "Persons that the change in mortality added to the group."
      - name: migration_change
        data_type: double
        description: "Persons that migration added to the group, beyond the held migration."

unit_tests:
  - name: held_events_would_have_kept_the_shares_of_the_start
    model: ageing_headcounts_by_age
    description: Equal shares of the 300 at the end make a held population of 150 in each group.
    given:
      - input: ref('int_headcount_accounts')
        rows:
          - {age: 0, is_born_in_span: true, start_population: 100, end_population: 100, origin: 110, deaths: 4,
             earlier_death_probability: 0.1}
          - {age: 5, is_born_in_span: false, start_population: 100, end_population: 200, origin: 100, deaths: 2,
             earlier_death_probability: 0.05}
    expect:
      rows:
        # Migration is -6 and 102; held, it is 150 - 165 + 11 and 150 - 100 + 5.
        - {age: 0, variant: additive, held_births: 165, deaths_change: 7, migration_change: -2}
        - {age: 0, variant: published, held_births: 165, deaths_change: 7, migration_change: -25}
        - {age: 5, variant: additive, held_births: null, deaths_change: 3, migration_change: 47}
        - {age: 5, variant: published, held_births: null, deaths_change: 3, migration_change: 47}

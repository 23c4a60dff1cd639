models:
  - name: ageing_headcounts_by_age
    description: >-
      The accounts behind ageing_headcounts. One row per area, sex, span, variant and five-year
      group reached at its end.
    data_tests:
      - grain:
          arguments:
            columns: [area, sex, start_year, end_year, variant, age]
      - sound_figures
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

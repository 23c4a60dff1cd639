models:
  - name: ageing_headcounts
    description: >-
      The causes of ageing counted in persons, after Hristov (2003). One row per area, sex, span
      and variant.
    config:
      meta:
        source: >-
          Hristov (2003)
    data_tests:
      - sound_rows:
          name: sound_rows_ageing_headcounts
          arguments:
            grain: [area, sex, start_year, end_year, variant]
            rules:
              - abs(deaths_ageing - deaths_rejuvenating - deaths_effect) < 1e-3
              - abs(migration_ageing - migration_rejuvenating - migration_effect) < 1e-3
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: start_year, data_type: integer, description: "{{ doc('start_year') }}"}
      - {name: end_year, data_type: integer, description: "{{ doc('end_year') }}"}
      - {name: variant, data_type: varchar, description: "{{ doc('variant') }}"}
      - name: pivot_age
        data_type: integer
        description: "Age, in years, that divides the young from the old."
      - name: births_effect
        data_type: double
        description: >-
          Births less those that would have kept the age structure, in persons. Negative means
          ageing.
      - name: deaths_effect
        data_type: double
        description: >-
          Persons that the change in mortality added above the pivot, less those below it.
          Positive means ageing.
      - name: migration_effect
        data_type: double
        description: >-
          Persons that migration added above the pivot, less those below it. Positive means
          ageing.
      - name: deaths_ageing
        data_type: double
        description: >-
          Persons in those groups' parts of deaths_effect that age the population.
      - name: deaths_rejuvenating
        data_type: double
        description: >-
          Persons in those that make it younger; deaths_effect is the difference.
      - name: migration_ageing
        data_type: double
        description: >-
          Persons in those groups' parts of migration_effect that age the population.
      - name: migration_rejuvenating
        data_type: double
        description: >-
          Persons in those that make it younger; migration_effect is the difference.

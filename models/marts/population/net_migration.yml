models:
  - name: net_migration
    description: >-
      Net migration as the residual along each cohort, which also holds census corrections, beside
      the recorded flows. One row per area, year, sex and cohort; cohort year - 110 takes in all
      older ones.
    data_tests:
      - sound_rows:
          name: sound_rows_net_migration
          arguments:
            grain: [area, year, sex, cohort]
            rules:
              - immigration >= 0
              - emigration >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: cohort, data_type: integer, description: "{{ doc('cohort') }}"}
      - name: net_migration
        data_type: double
        description: >-
          Persons at the year's end, less those at its start or born in it, plus deaths.
      - name: territorial_change
        data_type: double
        description: >-
          Persons gained by a change of borders at the year's end. They are not in net_migration.
      - name: immigration
        data_type: double
        description: "Recorded immigrants, in persons; NULL unless recorded by age and sex."
      - name: emigration
        data_type: double
        description: "Recorded emigrants, in persons; NULL unless recorded by age and sex."

models:
  - name: marriage_rates
    description: >-
      First marriages and their rates, in the age groups that were given. One row per area, year,
      sex and age group.
    config:
      meta:
        source: >-
          Sugareva, on period total rates
    data_tests:
      - sound_rows:
          name: sound_rows_marriage_rates
          arguments:
            grain: [area, year, sex, age]
            rules:
              - first_marriage_rate >= 0
              - never_married_rate >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: integer, description: "{{ doc('group_age') }}"}
      - {name: age_width, data_type: integer, description: "{{ doc('age_width') }}"}
      - name: first_marriages
        data_type: double
        description: "Persons who married for the first time."
      - name: first_marriage_rate
        data_type: double
        description: "First marriages per person of that age and sex, in the mean population."
      - name: never_married_rate
        data_type: double
        description: "First marriages per never-married person of that age and sex."

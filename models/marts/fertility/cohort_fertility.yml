models:
  - name: cohort_fertility
    description: >-
      Children per woman along each cohort that is seen from age 15. One row per area and cohort;
      those aged x in year t stand for cohort t - x.
    data_tests:
      - grain:
          arguments:
            columns: [area, cohort]
      - sound_figures:
          name: sound_figures_cohort_fertility
          arguments:
            rules:
              - completed_fertility >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: cohort, data_type: integer, description: "{{ doc('cohort') }}"}
      - name: completed_fertility
        data_type: double
        description: "Children per woman, through last_age."
      - name: is_complete
        data_type: boolean
        description: "True if the cohort is seen up to its 50th birthday."
      - {name: last_age, data_type: integer, description: "Last age in the sum, in years."}

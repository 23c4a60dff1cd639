models:
  - name: cohort_life_tables
    description: >-
      Life tables of the cohorts seen from birth through age 90, unsmoothed. One row per area,
      cohort, sex and age, up to the last age that anyone reached.
    data_tests:
      - grain:
          arguments:
            columns: [area, cohort, sex, age]
      - sound_figures:
          name: sound_figures_cohort_life_tables
          arguments:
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

models:
  - name: int_summed_figures
    description: >-
      The kinds and years that a parent lacks, as the sum of its parts', where all have them in the
      same groups. One row per figure of a parent area that is the sum of its parts' figures.
    data_tests:
      - grain:
          name: grain_int_summed_figures
          arguments:
            columns: [area, kind, year, date, borders, sex, age, age_width, cohort, month, week,
              marital_status, marriage_order, birth_order, duration, duration_width, marriage_year]
            optional: [year, date, borders, sex, age, age_width, cohort, month, week,
              marital_status, marriage_order, birth_order, duration, duration_width, marriage_year]

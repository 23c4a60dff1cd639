models:
  - name: stg_revised_figures
    description: >-
      What `revisions` compares. One row per figure, standing or replaced, of a year that more than
      one load has touched.
    data_tests:
      - grain:
          name: grain_stg_revised_figures
          arguments:
            columns: [load, file, area, kind, year, date, borders, territory, sex, age, age_width, cohort,
              month, week, marital_status, marriage_order, birth_order, duration, duration_width,
              marriage_year, end_year, origin, span_years, source]
            optional: [year, date, borders, territory, sex, age, age_width, cohort, month, week,
              marital_status, marriage_order, birth_order, duration, duration_width, marriage_year,
              end_year, origin, span_years, source]

models:
  - name: stg_figures
    description: >-
      The loaded figures that stand. One row per figure that is neither withdrawn nor replaced.
    data_tests:
      - grain:
          name: grain_stg_figures
          arguments:
            columns: [area, kind, year, date, borders, territory, sex, age, age_width, cohort,
              month, week, marital_status, marriage_order, birth_order, duration, duration_width,
              marriage_year, end_year, origin, span_years, source]
            optional: [year, date, borders, territory, sex, age, age_width, cohort, month, week,
              marital_status, marriage_order, birth_order, duration, duration_width, marriage_year,
              end_year, origin, span_years, source]

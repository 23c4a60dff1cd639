models:
  - name: int_area_figures
    description: >-
      The figures that the models start from. One row per figure, given or summed, of the areas that
      are built.
    data_tests:
      - grain:
          name: grain_int_area_figures
          arguments:
            columns: [area, kind, year, date, borders, territory, sex, age, age_width, cohort,
              month, week, marital_status, marriage_order, birth_order, duration, duration_width,
              marriage_year, end_year, origin, span_years, source]
            optional: [year, date, borders, territory, sex, age, age_width, cohort, month, week,
              marital_status, marriage_order, birth_order, duration, duration_width, marriage_year,
              end_year, origin, span_years, source]

models:
  - name: int_missing_ages
    description: >
      Runs of ages that a table lacks, though people are there. One row per area, kind, year, day, sex and run.
    data_tests:
      - grain:
          arguments:
            columns: [area, kind, year, date, borders, territory, sex, first_age]
            optional: [date, borders, territory]
          name: grain_int_missing_ages
  - name: int_table_totals
    description: Totals of the tables that are whole. One row per area, kind, year, day and sex.
    data_tests:
      - grain: {arguments: {columns: [area, kind, year, date, sex], optional: [date]}}
  - name: int_yearly_levels
    description: Births and deaths beside the years around them. One row per area, kind, year and sex.
    data_tests:
      - grain: {arguments: {columns: [area, kind, year, sex]}}
  - name: int_swapped_sexes
    description: Years in which the sexes seem to have changed places. One row per area, kind and year.
    data_tests:
      - grain: {arguments: {columns: [area, kind, year]}}
  - name: int_figure_errors
    description: Errors that the figures show by themselves. One row per area, kind, year and message.
    data_tests:
      - grain: {arguments: {columns: [area, kind, year, message]}}
  - name: int_check_notes
    description: What the checks found, as rows of data_notes. One row per note.

models:
  - name: divorce_rates
    description: >-
      Divorces by duration of marriage, in the groups that were given. One row per area, year and
      group of durations.
    data_tests:
      - grain:
          arguments:
            columns: [area, year, duration]
      - sound_figures:
          name: sound_figures_divorce_rates
          arguments:
            rules:
              - divorce_rate >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: duration, data_type: integer, description: "First duration of the group, in years."}
      - name: duration_width
        data_type: integer
        description: "Width of the group, in years; NULL for the open one, which runs to 50."
      - name: divorces
        data_type: double
        description: "Number of divorces, with those of unknown duration shared out."
      - name: marriages
        data_type: double
        description: >-
          Number of marriages in the year that they date from; for a group, the mean of its years.
      - name: divorce_rate
        data_type: double
        description: "Divorces per marriage, over the whole group of durations."

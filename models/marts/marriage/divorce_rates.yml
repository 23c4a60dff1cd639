models:
  - name: divorce_rates
    description: >-
      Divorces by duration of marriage, in the groups that were given. One row per area, year and
      group of durations.
    config:
      meta:
        source: >-
          Sugareva, on period total rates
        reads: [divorces]
    data_tests:
      - sound_rows:
          name: sound_rows_divorce_rates
          arguments:
            grain: [area, year, duration]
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

unit_tests:
  - name: a_group_of_durations_divides_by_the_mean_of_its_marriage_years
    model: divorce_rates
    given:
      - input: ref('int_area_figures')
        rows:
          - {area: A, kind: divorces, year: 2000, duration: 0, duration_width: 2, value: 6}
      - input: ref('int_marriages')
        rows:
          - {area: A, year: 2000, marriages: 100}
          - {area: A, year: 1999, marriages: 200}
      - input: ref('stg_settings')
        rows:
          - {absent_rows_are_zero: false}
    expect:
      rows:
        - {marriages: 150, divorce_rate: 0.04}

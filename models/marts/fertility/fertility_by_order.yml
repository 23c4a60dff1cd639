models:
  - name: fertility_by_order
    description: >-
      Fertility by birth order, at rates on all women. One less a year's first-order fertility is
      not childlessness, which is in cohort_fertility. One row per area, year and birth order.
    config:
      meta:
        source: >-
          Bongaarts and Feeney (1998)
    data_tests:
      - sound_rows:
          name: sound_rows_fertility_by_order
          arguments:
            grain: [area, year, birth_order]
            rules:
              - total_fertility_rate >= 0
              - birth_order between 1 and 5
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - name: birth_order
        data_type: integer
        description: >-
          1 for a first child, up to 5 for a fifth or later one.
      - name: births
        data_type: double
        description: >-
          Live births of that order, in persons, with their share of those of unknown order.
      - name: total_fertility_rate
        data_type: double
        description: >-
          Children of that order per woman. The orders add up to total fertility.
      - {name: mean_age_at_birth, data_type: double, description: "{{ doc('mean_age_at_birth') }}"}
      - name: tempo_adjusted_fertility
        data_type: double
        description: >-
          Children of that order per woman, had the mean age stood still. It needs the years
          before and after.
      - name: is_open
        data_type: boolean
        description: >-
          True for the last order that is given, which holds the later ones too.

unit_tests:
  - name: postponing_by_a_fifth_of_a_year_hides_a_fifth_of_the_births
    model: fertility_by_order
    given:
      - input: ref('int_fertility_by_order')
        rows:
          - {area: A, birth_order: 1, is_open: false, year: 2000, total_fertility_rate: 0.7, mean_age_at_birth: 25}
          - {area: A, birth_order: 1, is_open: false, year: 2001, total_fertility_rate: 0.6, mean_age_at_birth: 25.1}
          - {area: A, birth_order: 1, is_open: false, year: 2002, total_fertility_rate: 0.5, mean_age_at_birth: 25.4}
    expect:
      rows:
        - {year: 2000, tempo_adjusted_fertility: null}
        - {year: 2001, tempo_adjusted_fertility: 0.75}
        - {year: 2002, tempo_adjusted_fertility: null}

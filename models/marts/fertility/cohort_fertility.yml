models:
  - name: cohort_fertility
    description: >-
      Children per woman along each cohort that is seen from age 15. One row per area and cohort;
      at each age it takes the mean of the two years in which it has that age.
    config:
      meta:
        source: >-
          Sugareva, on period total rates
    data_tests:
      - sound_rows:
          name: sound_rows_cohort_fertility
          arguments:
            grain: [area, cohort]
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
      - name: childlessness
        data_type: double
        description: >-
          Share of the women, from 0 to 1, without a child through last_age. It is final only
          where is_complete.

unit_tests:
  - name: a_cohorts_rates_add_up_as_far_as_its_first_gap
    model: cohort_fertility
    given:
      - input: ref('fertility_rates')
        rows:
          - {area: A, year: 2015, age: 15, summed_rate: 0.01}
          - {area: A, year: 2016, age: 15, summed_rate: 0.03}
          - {area: A, year: 2016, age: 16, summed_rate: 0.02}
          - {area: A, year: 2017, age: 16, summed_rate: 0.06}
          - {area: A, year: 2018, age: 18, summed_rate: 0.04}
          - {area: A, year: 2019, age: 18, summed_rate: 0.04}
      - {input: ref('int_fertility_by_order'), rows: []}
    expect:
      rows:
        # (0.01 + 0.03) / 2 + (0.02 + 0.06) / 2
        - {cohort: 2000, completed_fertility: 0.06, last_age: 16, is_complete: false, childlessness: null}

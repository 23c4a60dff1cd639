models:
  - name: fertility_rates
    description: >-
      Age-specific fertility. One row per area, year and age of the mother, from 12 to 55.
    config:
      meta:
        source: >-
          Sugareva, on period total rates
    data_tests:
      - sound_rows:
          name: sound_rows_fertility_rates
          arguments:
            grain: [area, year, age]
            rules:
              - fertility_rate >= 0
              - birth_probability between 0 and 1
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - name: age
        data_type: integer
        description: >-
          Mother's age last birthday, in years. 12 takes in younger mothers, and 55 older ones.
      - {name: births, data_type: double, description: "Live births of both sexes, in persons."}
      - name: exposure
        data_type: double
        description: "Women's time at that age, in person-years."
      - name: fertility_rate
        data_type: double
        description: "Births per woman-year; NULL without women."
      - name: birth_probability
        data_type: double
        description: "Probability, from 0 to 1, of a birth at that age, by Chiang's formula."
      - name: method
        data_type: varchar
        description: >-
          How the rate was made: given (from births), given_rate, ungrouped, not_listed or scaled.
      - name: summed_rate
        data_type: double
        description: >-
          Births per woman, as total fertility sums them: 0 in place of NULL at an age without women, or under
          15 or from 50.

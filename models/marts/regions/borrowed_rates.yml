models:
  - name: borrowed_rates
    description: >-
      A part's death and fertility rates, as a smooth departure from its parent's. One row per part,
      year, indicator, sex and age.
    config:
      meta:
        source: >-
          De Beer (2012), and Gonzaga and Schmertmann (2016), on TOPALS
    data_tests:
      - sound_rows:
          name: sound_rows_borrowed_rates
          arguments:
            grain: [area, year, indicator, sex, age]
            rules:
              - estimate between lower_95 and upper_95
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - name: indicator
        data_type: varchar
        description: death_rate, or fertility_rate (women aged 12 to 55).
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: estimate, data_type: double, description: "Events per person-year."}
      - {name: lower_95, data_type: double, description: "Its 95% interval's low end, same unit."}
      - {name: upper_95, data_type: double, description: "Its 95% interval's top end, same unit."}

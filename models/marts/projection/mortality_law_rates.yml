models:
  - name: mortality_law_rates
    description: >-
      The death rates that each fit of mortality_laws gives, at ages 0 to 99; gompertz_makeham
      starts at 30. One row per area, year, sex, law and age.
    config:
      meta:
        source: >-
          Trayanov, section 3.1
    data_tests:
      - sound_rows:
          name: sound_rows_mortality_law_rates
          arguments:
            grain: [area, year, sex, law, age]
            rules:
              - death_rate >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - {name: law, data_type: varchar, description: "spline, gompertz_makeham or three_part."}
      - {name: age, data_type: integer, description: "Age last birthday, in years."}
      - name: death_rate
        data_type: double
        description: >-
          Fitted deaths per person-year, to seven decimals.

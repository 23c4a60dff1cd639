models:
  - name: borrowed_indicators
    description: >-
      Life expectancy at birth and total fertility at the rates of borrowed_rates. One row per part,
      year and indicator.
    config:
      meta:
        source: >-
          De Beer (2012), and Gonzaga and Schmertmann (2016), on TOPALS
    data_tests:
      - sound_rows:
          name: sound_rows_borrowed_indicators
          arguments:
            grain: [area, year, indicator]
            rules:
              - estimate between lower_95 and upper_95
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - name: indicator
        data_type: varchar
        description: >-
          life_expectancy_female, life_expectancy_male, life_expectancy_total or
          total_fertility_rate.
      - {name: estimate, data_type: double, description: "Years, or children per woman."}
      - {name: lower_95, data_type: double, description: "Its 95% interval's low end, same unit."}
      - {name: upper_95, data_type: double, description: "Its 95% interval's top end, same unit."}

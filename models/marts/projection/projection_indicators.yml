models:
  - name: projection_indicators
    description: >-
      Each scenario's totals, rates and age structure, for both sexes. One row per area, scenario
      and year; the population and its structure are of 1 January.
    data_tests:
      - sound_rows:
          name: sound_rows_projection_indicators
          arguments:
            grain: [area, scenario, year]
            rules:
              - births >= 0 and deaths >= 0
              - abs(share_0_14 + share_15_64 + share_65_plus - 1) < 1e-9
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: scenario, data_type: varchar, description: "{{ doc('scenario') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: population, data_type: double, description: "Persons on 1 January."}
      - {name: births, data_type: double, description: "Live births in the year."}
      - {name: deaths, data_type: double, description: "Deaths in the year."}
      - name: net_migration
        data_type: double
        description: "Persons arriving less persons leaving in the year."
      - {name: crude_birth_rate, data_type: double, description: "{{ doc('crude_birth_rate') }}"}
      - {name: crude_death_rate, data_type: double, description: "{{ doc('crude_death_rate') }}"}
      - name: general_fertility_rate
        data_type: double
        description: "{{ doc('general_fertility_rate') }}"
      - name: total_fertility_rate
        data_type: double
        description: "{{ doc('total_fertility_rate') }}"
      - {name: mean_age_at_birth, data_type: double, description: "{{ doc('mean_age_at_birth') }}"}
      - name: infant_mortality_rate
        data_type: double
        description: "Deaths under age 1 per 1,000 born, in the year's life table."
      - name: life_expectancy_female
        data_type: double
        description: "{{ doc('life_expectancy_female') }}"
      - name: life_expectancy_male
        data_type: double
        description: "{{ doc('life_expectancy_male') }}"
      - name: life_expectancy_total
        data_type: double
        description: "{{ doc('life_expectancy_total') }}"
      - {name: mean_age, data_type: double, description: "{{ doc('mean_age') }}"}
      - {name: median_age, data_type: double, description: "{{ doc('median_age') }}"}
      - {name: share_0_14, data_type: double, description: "{{ doc('share_0_14') }}"}
      - {name: share_15_64, data_type: double, description: "{{ doc('share_15_64') }}"}
      - {name: share_65_plus, data_type: double, description: "{{ doc('share_65_plus') }}"}
      - name: old_age_dependency
        data_type: double
        description: "{{ doc('old_age_dependency') }}"
      - {name: working_age_share, data_type: double, description: "{{ doc('working_age_share') }}"}
      - {name: working_age_ratio, data_type: double, description: "{{ doc('working_age_ratio') }}"}

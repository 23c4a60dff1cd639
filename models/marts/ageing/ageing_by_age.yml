models:
  - name: ageing_by_age
    description: >-
      Each five-year group's part in the figures of ageing_factors; summed over age they give
      them. One row per area, sex, span and group, the last 90 and over.
    config:
      meta:
        source: >-
          Hristov (2008)
    data_tests:
      - sound_rows:
          name: sound_rows_ageing_by_age
          arguments:
            grain: [area, sex, start_year, end_year, age]
            rules:
              - abs(from_held_rates + from_changed_rates - ageing) < 1e-9
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: start_year, data_type: integer, description: "{{ doc('start_year') }}"}
      - {name: end_year, data_type: integer, description: "{{ doc('end_year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('group_age') }}"}
      - {name: ageing, data_type: double, description: "{{ doc('ageing') }}"}
      - {name: from_held_rates, data_type: double, description: "{{ doc('from_held_rates') }}"}
      - name: from_changed_rates
        data_type: double
        description: "{{ doc('from_changed_rates') }}"
      - {name: from_births, data_type: double, description: "{{ doc('from_births') }}"}
      - {name: from_deaths, data_type: double, description: "{{ doc('from_deaths') }}"}
      - {name: from_migration, data_type: double, description: "{{ doc('from_migration') }}"}
      - name: from_fertility_change
        data_type: double
        description: "{{ doc('from_fertility_change') }}"
      - name: from_mortality_change
        data_type: double
        description: "{{ doc('from_mortality_change') }}"
      - name: from_migration_change
        data_type: double
        description: "{{ doc('from_migration_change') }}"
      - name: held_population
        data_type: double
        description: >-
          Persons in the group at the end, had the rates of one span earlier gone on.
      - name: from_changed_births
        data_type: double
        description: "{{ doc('from_changed_births') }}"
      - name: from_changed_deaths
        data_type: double
        description: "{{ doc('from_changed_deaths') }}"
      - name: from_changed_migration
        data_type: double
        description: "{{ doc('from_changed_migration') }}"

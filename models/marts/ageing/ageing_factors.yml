models:
  - name: ageing_factors
    description: >-
      The rise of the mean age and its causes, after Hristov (2008). One row per area, sex and
      span.
    config:
      meta:
        source: >-
          Hristov (2008)
    data_tests:
      - sound_rows:
          name: sound_rows_ageing_factors
          arguments:
            grain: [area, sex, start_year, end_year]
            rules:
              - abs(end_mean_age - start_mean_age - ageing) < 1e-9
              - abs(from_held_rates + from_changed_rates - ageing) < 1e-9
              - >-
                abs(from_births + from_deaths + from_migration - ageing)
                < 1e-9 * greatest(1, abs(from_births) / 1000, abs(from_deaths) / 1000)
              - >-
                abs(from_fertility_change + from_mortality_change + from_migration_change
                - from_changed_rates) < 1e-9 * greatest(1, abs(from_migration_change) / 1000)
              - abs(net_birth_effect + net_other_effect + joint_effect - ageing) < 1e-6
              - >-
                abs(from_changed_births + from_changed_deaths + from_changed_migration
                - from_changed_rates) < 1e-6 * greatest(1, abs(from_changed_deaths))
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: start_year, data_type: integer, description: "{{ doc('start_year') }}"}
      - {name: end_year, data_type: integer, description: "{{ doc('end_year') }}"}
      - {name: start_mean_age, data_type: double, description: "{{ doc('start_mean_age') }}"}
      - {name: end_mean_age, data_type: double, description: "{{ doc('end_mean_age') }}"}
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
      - {name: is_stable, data_type: boolean, description: "{{ doc('is_stable') }}"}
      - {name: held_mean_age, data_type: double, description: "{{ doc('held_mean_age') }}"}
      - {name: net_birth_effect, data_type: double, description: "{{ doc('net_birth_effect') }}"}
      - {name: net_other_effect, data_type: double, description: "{{ doc('net_other_effect') }}"}
      - {name: joint_effect, data_type: double, description: "{{ doc('joint_effect') }}"}
      - name: from_changed_births
        data_type: double
        description: "{{ doc('from_changed_births') }}"
      - name: from_changed_deaths
        data_type: double
        description: "{{ doc('from_changed_deaths') }}"
      - name: from_changed_migration
        data_type: double
        description: "{{ doc('from_changed_migration') }}"
      - {name: is_change_stable, data_type: boolean, description: "{{ doc('is_change_stable') }}"}

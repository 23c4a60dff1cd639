models:
  - name: int_ageing_by_age
    description: >-
      R's share of J enlarges the gaps, and -D / (M - D) of each gap goes to deaths, M / (M - D) to
      migration. One row per area, scenario, sex, span and group.
    config:
      meta:
        source: >-
          Hristov (2008), second task, steps 4 and 5
    data_tests:
      - grain:
          name: grain_int_ageing_by_age
          arguments:
            columns: [area, scenario, sex, start_year, end_year, age]

unit_tests:
  - name: a_gap_is_split_as_its_cohorts_change_is
    model: int_ageing_by_age
    description: The cohort lost 30 by death and 10 by migration, so deaths take three quarters.
    given:
      - input: ref('int_ageing_net_effects')
        rows:
          - {area: A, scenario: s, sex: male, start_year: 2000, end_year: 2005, weight: -20, gap: -0.01, deaths: 30, migration: -10}
      - input: ref('int_ageing_joint_effects')
        rows:
          - {area: A, scenario: s, sex: male, start_year: 2000, end_year: 2005, joint_to_others: 0.1,
             ageing_per_share_moved: 50, young_losses: 0.01}
    expect:
      rows:
        # The gap grows by 0.1 / 50 to -0.012, which weighs 0.24 years.
        - {from_deaths: 0.18, from_migration: 0.06}

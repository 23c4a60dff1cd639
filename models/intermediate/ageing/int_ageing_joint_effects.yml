models:
  - name: int_ageing_joint_effects
    description: >-
      The joint effect J = ageing - N - R, shared in proportion to N and R. One row per area,
      scenario, sex and span whose causes can be told.
    config:
      meta:
        source: >-
          Hristov (2008), second task, step 3
    data_tests:
      - grain:
          name: grain_int_ageing_joint_effects
          arguments:
            columns: [area, scenario, sex, start_year, end_year]

unit_tests:
  - name: joint_effect_of_the_papers_worked_example
    description: >-
      Bulgaria's men, 1991 to 2001: net effects of 1.232 and 0.92 years leave a joint effect of
      0.13, which the paper shares as 0.074 and 0.056.
    model: int_ageing_joint_effects
    given:
      - input: ref('int_ageing_net_effects')
        format: csv
        rows: |
          sex,ageing,net_birth_effect,net_other_effect,deaths,migration
          male,0,0.74285,0,0,0
          male,0,0.48900,0,0,0
          male,2.28185,0,0.92,0,0
          female,0,0.72873,0,0,0
          female,1.20314,0.47441,0,0,0
    expect:
      rows:
        - {sex: male, net_birth_effect: 1.232, joint_effect: 0.13, joint_to_births: 0.074, joint_to_others: 0.056}
        - {sex: female, net_birth_effect: 1.203, joint_effect: 0, joint_to_births: 0, joint_to_others: 0}

  - name: deaths_and_migration_take_the_joint_effect_where_the_net_effects_cancel
    model: int_ageing_joint_effects
    given:
      - input: ref('int_ageing_net_effects')
        rows:
          - {ageing: 0.2, net_birth_effect: 0.5, net_other_effect: -0.5, deaths: 0, migration: 0}
    expect:
      rows:
        - {joint_to_births: 0, joint_to_others: 0.2}

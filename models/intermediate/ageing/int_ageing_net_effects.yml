models:
  - name: int_ageing_net_effects
    description: >-
      Ageing = sum of w (S end - S start). The net birth effect N = sum of w (B - B') / (P - P') (S
      - S'), with ' for held; that of deaths and migration R = sum of w x the gap in share with
      births held. One row per area, scenario, sex, span and group.
    config:
      meta:
        source: >-
          Hristov (2008), second task, steps 1 and 2
    data_tests:
      - grain:
          name: grain_int_ageing_net_effects
          arguments:
            columns: [area, scenario, sex, start_year, end_year, age]

unit_tests:
  - name: net_birth_effect_of_the_papers_worked_example
    description: >-
      Bulgaria, 1991 to 2001, with mean ages of 36.73 and 38.64. The paper gives differences from
      the held population, so the real figures are zero here.
    model: int_ageing_net_effects
    given:
      - input: ref('int_ageing_shares')
        format: csv
        rows: |
          sex,age,is_born_in_span,weight,births,held_births,end_population,held_population,end_share,held_share
          male,0,true,-34.23,0,96589,0,90351,0,0.0203
          male,5,true,-29.23,0,77886,0,74024,0,0.0159
          male,10,false,-24.23,,,0,500,0,0.001
          female,0,true,-36.14,0,93110,0,87273,0,0.0189
          female,5,true,-31.14,0,73256,0,69242,0,0.0144
    expect:
      rows:
        - {sex: male, age: 0, net_birth_effect: 0.743}
        - {sex: male, age: 5, net_birth_effect: 0.489}  # together 1.232
        - {sex: male, age: 10, net_birth_effect: 0}
        - {sex: female, age: 0, net_birth_effect: 0.729}
        - {sex: female, age: 5, net_birth_effect: 0.474}  # together 1.203

  - name: birth_ratio_is_one_where_the_populations_agree
    model: int_ageing_net_effects
    given:
      - input: ref('int_ageing_shares')
        rows:
          - {is_born_in_span: true, births: 90, held_births: 100, end_population: 80, held_population: 80.005}
    expect:
      rows:
        - {birth_ratio: 1}

models:
  - name: standardised_rates
    description: >-
      The death rate that a standard population would have at the area's rates by age. One row per
      area, year, sex and standard.
    config:
      meta:
        source: >-
          Dobson and others (1991), with Byar's interval for the count
    data_tests:
      - sound_rows:
          name: sound_rows_standardised_rates
          arguments:
            grain: [area, year, sex, standard]
            rules:
              - standardised_death_rate between lower and upper
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - name: standard
        data_type: varchar
        description: >-
          european_2013, european_1976, who, or a name from the setting standard_populations.
      - name: standardised_death_rate
        data_type: double
        description: >-
          Deaths per 100,000 of the standard population; NULL under 10 deaths, or if one of its
          age groups is empty.
      - name: lower
        data_type: double
        description: >-
          Lower end of the 95% confidence interval, per 100,000.
      - name: upper
        data_type: double
        description: >-
          Upper end of the 95% confidence interval, per 100,000.
      - {name: deaths, data_type: double, description: "Deaths at the standard's ages, in persons."}

unit_tests:
  - name: rates_are_weighted_by_the_standard_and_need_ten_deaths
    model: standardised_rates
    given:
      - input: ref('mortality_rates')
        rows:
          - {area: A, age: 0, deaths: 10, exposure: 10000}
          - {area: A, age: 1, deaths: 90, exposure: 1000}
          - {area: B, age: 0, deaths: 9, exposure: 1000}
          - {area: B, age: 1, deaths: 0, exposure: 1000}
      - input: ref('standard_populations')
        rows:
          - {standard: S, first_age: 0, last_age: 0, weight: 3}
          - {standard: S, first_age: 1, last_age: 1, weight: 1}
      - {input: ref('stg_settings'), rows: []}
    expect:
      rows:
        - {area: A, standardised_death_rate: 2325}  # 3/4 of 100 and 1/4 of 9,000
        - {area: B, standardised_death_rate: null}

models:
  - name: life_tables
    description: >-
      Complete period life tables. One row per area, year, sex and age; the last age,
      life_table.open_age, is open. q = m / (1 + (1 - a) m), l(x + 1) = l(x) (1 - q), L = l (1 - (1
      - a) q), e = the sum of L from x up / l.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on period life tables; Chiang (1984)
          for the interval
    data_tests:
      - sound_rows:
          name: sound_rows_life_tables
          arguments:
            grain: [area, year, sex, age]
            rules:
              - death_probability between 0 and 1
              - survivors between 0 and 100000
              - person_years >= 0
              - life_expectancy >= 0
              - life_expectancy between life_expectancy_lower and life_expectancy_upper
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: death_rate, data_type: double, description: "{{ doc('death_rate') }}"}
      - {name: death_probability, data_type: double, description: "{{ doc('death_probability') }}"}
      - {name: survivors, data_type: double, description: "{{ doc('survivors') }}"}
      - {name: person_years, data_type: double, description: "{{ doc('person_years') }}"}
      - {name: life_expectancy, data_type: double, description: "{{ doc('life_expectancy') }}"}
      - name: life_expectancy_lower
        data_type: double
        description: "{{ doc('life_expectancy_lower') }}"
      - name: life_expectancy_upper
        data_type: double
        description: "{{ doc('life_expectancy_upper') }}"
      - {name: pooled_years, data_type: integer, description: "{{ doc('pooled_years') }}"}
      - name: method
        data_type: varchar
        description: "Where the death rate is from: observed, kannisto or neighbouring_ages."

unit_tests:
  - name: a_life_table_of_three_ages
    model: life_tables
    description: Rates of 0, 2/9 and, in the open group, 1/2.
    given:
      - input: ref('mortality_rates')
        rows:
          - {area: A, year: 2000, sex: female, age: 0, pooled_deaths: 0, pooled_exposure: 90, smoothed_death_rate: 0}
          - {area: A, year: 2000, sex: female, age: 1, pooled_deaths: 20, pooled_exposure: 90}
          - {area: A, year: 2000, sex: female, age: 2, pooled_deaths: 10, pooled_exposure: 30}
          - {area: A, year: 2000, sex: female, age: 3, pooled_deaths: 10, pooled_exposure: 10}
      - input: ref('stg_settings')
        rows:
          - {open_age: 2}
    expect:
      rows:
        - {age: 0, death_probability: 0, survivors: 100000, person_years: 100000, life_expectancy: 3.5}
        # q = (2/9) / (1 + 1/9)
        - {age: 1, death_probability: 0.2, survivors: 100000, person_years: 90000, life_expectancy: 2.5}
        # L = l / m, with m = 20 / 40
        - {age: 2, death_probability: 1, survivors: 80000, person_years: 160000, life_expectancy: 2}

  - name: both_sexes_weigh_the_infants_fraction_by_their_deaths
    model: life_tables
    description: At a rate of 0.1, a0 is 0.31411 for girls and 0.29915 for boys, who have 3 of 4 deaths.
    given:
      - input: ref('mortality_rates')
        format: sql
        rows: |
          select
              'A' as area, 2000 as year, sex, age, 1 as pooled_years, 'observed' as method,
              0.1::double as smoothed_death_rate, deaths::double as pooled_deaths, 10.0 * deaths as pooled_exposure
          from (values ('female', 10), ('male', 30), ('total', 40)) as sexes (sex, deaths), range(2) as ages (age)
      - input: ref('stg_settings')
        rows:
          - {open_age: 1}
    expect:
      rows:
        # L0 = 100,000 / (1 + (1 - a0) / 10), and L1 = (100,000 - L0 / 10) / 0.1
        - {sex: female, age: 0, person_years: 93581.349}
        - {sex: male, age: 0, person_years: 93450.52}
        - {sex: total, age: 0, person_years: 93483.193}  # a0 = 0.30289
        - {sex: female, age: 1, person_years: 906418.651}
        - {sex: male, age: 1, person_years: 906549.48}
        - {sex: total, age: 1, person_years: 906516.807}

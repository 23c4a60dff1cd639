models:
  - name: age_structure
    description: >-
      Summary measures of the population on 1 January. One row per area, year and sex.
    data_tests:
      - sound_rows:
          name: sound_rows_age_structure
          arguments:
            grain: [area, year, sex]
            rules:
              - abs(share_0_14 + share_15_64 + share_65_plus - 1) < 1e-9
              - median_age between 0 and 111
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('new_year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: population, data_type: double, description: "Persons."}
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
      - name: young_age_dependency
        data_type: double
        description: >-
          Persons aged 0 to 14 per person aged 15 to 64.
      - name: total_dependency
        data_type: double
        description: >-
          Persons aged 0 to 14 or 65 and over per person aged 15 to 64.
      - name: share_60_plus
        data_type: double
        description: >-
          Share of the population aged 60 and over, from 0 to 1.
      - name: share_80_plus
        data_type: double
        description: >-
          Share of the population aged 80 and over, from 0 to 1.
      - name: women_per_100_men
        data_type: double
        description: >-
          Women per 100 men; only where sex is total.
      - name: prospective_old_age
        data_type: double
        description: >-
          Age, in years, at which that year's life table leaves 15 years to live.
      - name: share_prospectively_old
        data_type: double
        description: >-
          Share of the population above prospective_old_age, from 0 to 1.

unit_tests:
  - name: mean_and_median_of_three_ages
    model: age_structure
    given:
      - input: ref('population')
        rows:
          - {area: A, year: 2000, sex: female, age: 10, population: 20}
          - {area: A, year: 2000, sex: female, age: 40, population: 40}
          - {area: A, year: 2000, sex: female, age: 70, population: 40}
      - {input: ref('int_population'), rows: []}
      - {input: ref('areas'), rows: []}
      - input: ref('life_tables')
        rows:
          - {area: A, year: 2000, sex: female, age: 70, life_expectancy: 15.2}
          - {area: A, year: 2000, sex: female, age: 71, life_expectancy: 14.4}
      - input: ref('stg_settings')
        rows:
          - {first_working_age_female: 18, last_working_age_female: 61}
    expect:
      rows:
        # The 50th of 100 is three quarters through the forty who are 40.
        # 15 years are left a quarter through age 70, and 30 of its 40 women are past that.
        - {mean_age: 46.5, median_age: 40.75, old_age_dependency: 1, working_age_share: 0.4,
           total_dependency: 1.5, prospective_old_age: 70.25, share_prospectively_old: 0.3}

models:
  - name: abridged_fertility_rates
    description: >-
      Fertility in five-year groups of mothers' ages, with 12-14 and 50-55 at the ends. One row
      per area, year and group.
    config:
      meta:
        source: >-
          Sugareva, on period total rates
    data_tests:
      - sound_rows:
          name: sound_rows_abridged_fertility_rates
          arguments:
            grain: [area, year, age]
            rules:
              - fertility_rate >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: age, data_type: integer, description: "{{ doc('group_age') }}"}
      - {name: age_width, data_type: integer, description: "Width of the group, in years."}
      - {name: births, data_type: double, description: "Live births, in persons."}
      - {name: exposure, data_type: double, description: "Women's time at risk, in person-years."}
      - {name: fertility_rate, data_type: double, description: "Births per woman and year."}
      - name: part_of_total_fertility
        data_type: double
        description: >-
          Children per woman at these ages. The groups add up to total fertility.

unit_tests:
  - name: a_groups_rate_pools_its_ages
    model: abridged_fertility_rates
    given:
      - input: ref('fertility_rates')
        rows:
          - {age: 20, births: 10, exposure: 100, fertility_rate: 0.1, summed_rate: 0.1}
          - {age: 24, births: 90, exposure: 300, fertility_rate: 0.3, summed_rate: 0.3}
      - {input: ref('int_fertility_groups'), rows: []}
    expect:
      rows:
        - {age: 20, fertility_rate: 0.25, part_of_total_fertility: 0.4}

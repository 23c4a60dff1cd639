models:
  - name: area_methods
    description: >-
      Which of the methods for old ages an area gets. One row per area with figures.
    data_tests:
      - sound_rows:
          name: sound_rows_area_methods
          arguments:
            grain: [area]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - name: is_hmd_register
        data_type: boolean
        description: >-
          Whether its files are in the Human Mortality Database's input format, and so get that
          protocol's methods by default.
      - name: old_ages
        data_type: varchar
        description: >-
          What becomes of counts by single age from 80: they stand as given, are rebuilt from deaths,
          or are rebuilt_if_grouped, that is if any count ends in an open group below 110.
      - name: open_age_curve_from
        data_type: integer
        description: "The lowest open age, in years, whose deaths the protocol's survival curve splits."

unit_tests:
  - name: only_a_register_has_its_old_ages_rebuilt_by_default
    model: area_methods
    given:
      - input: ref('int_coverage')
        rows:
          - {area: register, kind: population, territory: "1"}
          - {area: office, kind: population}
      - input: ref('stg_settings')
        rows:
          - {old_ages: auto}
    expect:
      rows:
        - {area: register, old_ages: rebuilt_if_grouped, open_age_curve_from: 70}
        - {area: office, old_ages: given, open_age_curve_from: 90}

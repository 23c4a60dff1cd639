models:
  - name: bi_area_levels
    description: >-
      Areas with their names and levels. One row per area.
    config:
      alias: area_levels
      materialized: table
    data_tests:
      - grain:
          arguments:
            columns: [area]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: area_name, data_type: varchar, description: "{{ doc('area_name') }}"}
      - {name: area_level, data_type: varchar, description: "{{ doc('area_level') }}"}
      - {name: parent, data_type: varchar, description: "{{ doc('parent') }}"}
      - {name: parent_name, data_type: varchar, description: "{{ doc('parent_name') }}"}
      - name: first_year
        data_type: integer
        description: "First calendar year in which it exists; NULL if it always did."
      - name: last_year
        data_type: integer
        description: "Last calendar year in which it exists; NULL if it has not ended."

unit_tests:
  - name: areas_that_may_overlap_never_share_a_level
    model: bi_area_levels
    given:
      - input: ref('areas')
        rows:
          - {area: A, name: Land}
          - {area: A1, name: Twin, parent: A}
          - {area: A11, name: Twin, parent: A1}
          - {area: A/foreign, name: Foreign, parent: A}
          - {area: A/married, name: Married, parent: A}
          - {area: A1/foreign, name: Foreign of A1, parent: A1}
          - {area: B11, name: Orphan, parent: B1}
      - input: ref('stg_areas')
        rows:
          - {area: A, is_part: false}
          - {area: A1, parent: A, is_part: true}
          - {area: A11, parent: A1, is_part: true}
          - {area: A/foreign, parent: A, is_part: false}
          - {area: A/married, parent: A, is_part: false}
          - {area: A1/foreign, parent: A1, is_part: false}
          - {area: B11, parent: B1, is_part: true}
    expect:
      rows:
        - {area_name: Land, area_level: level 0}
        - {area_name: Twin (A1), area_level: level 1}
        - {area_name: Twin (A11), area_level: level 2}
        - {area_name: Foreign, area_level: "level 0, foreign"}
        - {area_name: Married, area_level: "level 0, married"}
        - {area_name: Foreign of A1, area_level: "level 1, foreign"}
        - {area_name: Orphan, area_level: level 1 of B1}

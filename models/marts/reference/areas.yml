models:
  - name: areas
    description: >-
      Countries, regions and subgroups. One row per area.
    data_tests:
      - sound_rows:
          name: sound_rows_areas
          arguments:
            grain: [area]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - name: name
        data_type: varchar
        description: "The area's name; its code where it has none."
      - name: parent
        data_type: varchar
        description: "Code of the area that it is a part or subgroup of."
      - name: first_year
        data_type: integer
        description: "First calendar year in which it exists; NULL if it always did."
      - name: last_year
        data_type: integer
        description: "Last calendar year in which it exists; NULL if it has not ended."
      - name: successor
        data_type: varchar
        description: "Code of the area that it became, or became part of."

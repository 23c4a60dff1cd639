models:
  - name: areas
    description: >-
      Countries, regions and subgroups. One row per area.
    data_tests:
      - grain:
          arguments:
            columns: [area]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - name: name
        data_type: varchar
        description: "The area's name; its code where it has none."
      - name: parent
        data_type: varchar
        description: "Code of the area that it is a part or subgroup of."

models:
  - name: bi_indicators
    description: >-
      Every known indicator, for both sexes unless its name says otherwise. One row per area, year
      and indicator.
    config:
      alias: indicators
    data_tests:
      - grain:
          arguments:
            columns: [area, year, indicator]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: area_name, data_type: varchar, description: "{{ doc('area_name') }}"}
      - {name: area_level, data_type: varchar, description: "{{ doc('area_level') }}"}
      - {name: parent, data_type: varchar, description: "{{ doc('parent') }}"}
      - {name: parent_name, data_type: varchar, description: "{{ doc('parent_name') }}"}
      - {name: year, data_type: integer, description: "{{ doc('forecast_year') }}"}
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - {name: indicator, data_type: varchar, description: "{{ doc('indicator') }}"}
      - {name: label, data_type: varchar, description: "{{ doc('indicator_label') }}"}
      - {name: unit, data_type: varchar, description: "{{ doc('indicator_unit') }}"}
      - {name: is_additive, data_type: boolean, description: "{{ doc('is_additive') }}"}
      - {name: value, data_type: double, description: "The figure, in the indicator's unit."}

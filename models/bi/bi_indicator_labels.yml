models:
  - name: bi_indicator_labels
    description: >-
      Every figure of yearly_indicators, age_structure and reproduction. One row per indicator.
    config:
      alias: indicator_labels
      materialized: table
    data_tests:
      - grain:
          arguments:
            columns: [indicator]
    columns:
      - {name: indicator, data_type: varchar, description: "{{ doc('indicator') }}"}
      - {name: label, data_type: varchar, description: "{{ doc('indicator_label') }}"}
      - {name: unit, data_type: varchar, description: "{{ doc('indicator_unit') }}"}
      - {name: definition, data_type: varchar, description: "What it measures."}
      - {name: is_additive, data_type: boolean, description: "{{ doc('is_additive') }}"}
      - {name: mart, data_type: varchar, description: "The table that it comes from."}

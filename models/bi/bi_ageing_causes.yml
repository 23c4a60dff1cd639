models:
  - name: bi_ageing_causes
    description: >-
      The causes of the rise of both sexes' mean age, which sum to it. One row per area, span and
      cause.
    config:
      alias: ageing_causes
    data_tests:
      - grain:
          arguments:
            columns: [area, span, cause]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: area_name, data_type: varchar, description: "{{ doc('area_name') }}"}
      - {name: area_level, data_type: varchar, description: "{{ doc('area_level') }}"}
      - {name: parent, data_type: varchar, description: "{{ doc('parent') }}"}
      - {name: parent_name, data_type: varchar, description: "{{ doc('parent_name') }}"}
      - {name: year, data_type: integer, description: "{{ doc('end_year') }}"}
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - {name: start_year, data_type: integer, description: "{{ doc('start_year') }}"}
      - name: span
        data_type: varchar
        description: "The two years, as 2003-2013. Spans overlap: choose one."
      - name: cause
        data_type: varchar
        description: "Earlier rates alone, or the change in fertility, mortality or migration."
      - {name: years_added, data_type: double, description: "Years that the cause added to the mean age."}

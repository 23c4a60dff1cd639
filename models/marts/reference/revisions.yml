models:
  - name: revisions
    description: >-
      Input figures that a load changed, added or removed in a year that was already loaded. One
      row per load and figure, under the input's own keys; a key that the kind lacks is NULL.
    data_tests:
      - sound_rows:
          name: sound_rows_revisions
          arguments:
            grain: [load, kind, area, year, sex, age, age_width, cohort, date, borders, month, marital_status, marriage_order, duration, duration_width, marriage_year, end_year, week, birth_order, origin, span_years]
            optional: [sex, age, age_width, cohort, date, borders, month, marital_status, marriage_order, duration, duration_width, marriage_year, end_year, week, birth_order, origin, span_years]
    columns:
      - {name: load, data_type: integer, description: "Number of the load, as in lexis status."}
      - name: replaced_load
        data_type: integer
        description: "Number of the load that it replaced."
      - {name: kind, data_type: varchar, description: "Kind of input, such as deaths."}
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "female, male, total (not split) or unknown."}
      - name: age
        data_type: integer
        description: "First age of the group, in years; NULL if unknown."
      - {name: age_width, data_type: integer, description: "{{ doc('age_width') }}"}
      - {name: cohort, data_type: integer, description: "{{ doc('cohort') }}"}
      - {name: date, data_type: date, description: "Day of a count that is not of 1 January."}
      - name: borders
        data_type: varchar
        description: "old for a population within the old borders."
      - {name: month, data_type: integer, description: "Month of birth, 1 to 12."}
      - name: marital_status
        data_type: varchar
        description: "Marital status of the persons counted."
      - {name: marriage_order, data_type: varchar, description: "first, later or unknown."}
      - name: duration
        data_type: integer
        description: "First duration of the group, in years of marriage."
      - name: duration_width
        data_type: integer
        description: "Width of the group of durations, in years."
      - name: marriage_year
        data_type: integer
        description: "Calendar year of the marriage that was dissolved."
      - name: end_year
        data_type: integer
        description: "Calendar year in which the span of cohort accounts ends."
      - name: old_value
        data_type: double
        description: >-
          The figure before, in persons, events or births per woman; NULL if there was none.
      - name: new_value
        data_type: double
        description: "The figure after, in the same unit; NULL if it is gone."
      - {name: week, data_type: integer, description: "ISO week of deaths by week, 1 to 53."}
      - {name: birth_order, data_type: integer, description: "Order of the birth, from 1."}
      - {name: origin, data_type: varchar, description: "Code of the area that migrants came from."}
      - {name: span_years, data_type: integer, description: "Years over which moves were counted."}

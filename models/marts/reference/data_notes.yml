models:
  - name: data_notes
    description: >-
      All that was assumed, repaired or skipped, and doubts about the figures. One row per note.
    data_tests:
      - sound_rows:
          name: sound_rows_data_notes
          arguments:
            grain: [area, year, kind, severity, message, code]
            optional: [year]
            rules:
              - severity in ('info', 'warning', 'error')
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - name: year
        data_type: integer
        description: "Calendar year; NULL where the note is about all years."
      - name: kind
        data_type: varchar
        description: "The kind of input, or the table, that the note is about."
      - name: severity
        data_type: varchar
        description: >-
          info (a method was applied), warning (something is lacking or doubtful) or error (do not
          publish).
      - {name: message, data_type: varchar, description: "The note, in plain words."}
      - name: code
        data_type: varchar
        description: "What kind of note it is, such as incomplete_year. Unlike the message, it is stable."

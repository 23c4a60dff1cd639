models:
  - name: age_heaping
    description: >-
      How well ages are stated, measured on a year's count as it was given; the census, if there
      are several. NULL where the ages came in wider groups. One row per area, year and sex.
    config:
      meta:
        source: >-
          United Nations (1955), Manual II
    data_tests:
      - sound_rows:
          name: sound_rows_age_heaping
          arguments:
            grain: [area, year, sex]
            rules:
              - whipple between 0 and 500 + 1e-9
              - myers between 0 and 90 + 1e-9
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "Calendar year of the count."}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - name: whipple
        data_type: double
        description: >-
          Whipple's index number: 100 without a preference for ages in 0 and 5, and 500 at most.
      - name: myers
        data_type: double
        description: >-
          Myers's blended index: the percentage that would need another last digit, from 0 to 90.
      - name: age_ratio_score
        data_type: double
        description: >-
          Mean percentage by which a five-year group from 5 to 69 departs from its neighbours'
          mean.
      - name: sex_ratio_score
        data_type: double
        description: >-
          Mean step of the men per 100 women from one group to the next, up to 74; only where sex
          is total.
      - name: age_sex_accuracy
        data_type: double
        description: >-
          The United Nations' index number: under 20 is accurate, and over 40 highly inaccurate;
          only where sex is total.

unit_tests:
  - name: everyone_gives_an_age_that_ends_in_zero
    model: age_heaping
    given:
      - input: ref('int_given_counts')
        format: sql
        rows: >-
          select 'A' as area, 2000 as year, 0 as year_fraction, false as in_old_borders, 'male' as sex,
          'given' as method, 1 as age_width, age, age as group_age,
          (age % 10 = 0)::integer as population, population as group_population
          from range(90) as ages (age)
      - {input: ref('int_coverage'), rows: []}
      - {input: ref('stg_settings'), rows: [{absent_rows_are_zero: false}]}
    expect:
      rows:
        - {whipple: 500, myers: 90}

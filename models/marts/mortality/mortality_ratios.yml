models:
  - name: mortality_ratios
    description: >-
      Deaths against those expected at the top parent's rates by sex and five-year age group, on
      the mean population. It needs only the area's total deaths. One row per area that has a
      parent, year and sex.
    config:
      meta:
        source: >-
          Breslow and Day (1987): Byar's interval, and the exact one under 10 deaths
    data_tests:
      - sound_rows:
          name: sound_rows_mortality_ratios
          arguments:
            grain: [area, year, sex]
            rules:
              - mortality_ratio between lower and upper
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: deaths, data_type: double, description: "Deaths in the year, in persons."}
      - name: expected_deaths
        data_type: double
        description: >-
          Deaths at the rates of reference_area, in persons.
      - name: mortality_ratio
        data_type: double
        description: >-
          Ratio of deaths to expected deaths; 1 is the level of reference_area.
      - name: lower
        data_type: double
        description: >-
          Lower end of the ratio's 95% confidence interval.
      - name: upper
        data_type: double
        description: >-
          Upper end of the ratio's 95% confidence interval.
      - name: reference_area
        data_type: varchar
        description: >-
          The highest of the area's parents that has death rates.

unit_tests:
  - name: few_deaths_get_the_exact_interval
    model: mortality_ratios
    given:
      - input: ref('areas')
        rows:
          - {area: town, parent: region}
          - {area: region, parent: land}
      - input: ref('int_mortality_groups')
        format: sql
        rows: >-
          select area, 2000 as year, 'female' as sex, deaths,
          [persons for _ in range(19)] as population_by_age, [died for _ in range(19)] as deaths_by_age
          from (values ('town', 5.0, 100 / 19, null), ('land', 190, 100, 10)) as given (area, deaths, persons, died)
      - {input: ref('yearly_indicators'), rows: []}
    expect:
      rows:
        # The tables of the Poisson distribution give 1.62 to 11.67 for 5 events.
        - {area: town, reference_area: land, expected_deaths: 10, mortality_ratio: 0.5, lower: 0.162, upper: 1.167}

models:
  - name: int_shared_steps
    description: >-
      Years in which the parts of one parent all step, as at a census. One row per area and year.
    data_tests:
      - grain:
          name: grain_int_shared_steps
          arguments:
            columns: [area, year]

unit_tests:
  - name: four_steady_parts_that_all_lose_two_percent_share_a_step
    model: int_shared_steps
    given:
      - input: ref('stg_areas')
        format: sql
        rows: select unnest(['A', 'B', 'C', 'D']) as area, 'P' as parent, true as is_part
      - input: source('raw', 'current_contents')
        format: sql
        rows: >-
          select area, 'population' as kind, year::integer as year, 1 as standing, 1 as figures,
            if(year < 2012, 1000, 980) as total
          from unnest(['A', 'B', 'C', 'D']) as parts (area), range(2005, 2015) as years (year)
    expect:
      rows: [{area: A, year: 2011}, {area: B, year: 2011}, {area: C, year: 2011}, {area: D, year: 2011}]

models:
  - name: components_of_change
    description: >-
      population + births - deaths + recorded_net_migration + territorial_change + unexplained =
      next_population. One row per area and year.
    config:
      meta:
        source: >-
          The balancing equation
    data_tests:
      - sound_rows:
          name: sound_rows_components_of_change
          arguments:
            grain: [area, year]
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: population, data_type: double, description: "Persons on 1 January."}
      - {name: births, data_type: double, description: "Live births, in persons."}
      - {name: deaths, data_type: double, description: "Deaths, in persons."}
      - name: internal_arrivals
        data_type: double
        description: "Persons who came from elsewhere in the country."
      - name: internal_departures
        data_type: double
        description: "Persons who left for elsewhere in the country."
      - name: net_internal_migration
        data_type: double
        description: "Persons: internal arrivals less internal departures."
      - {name: immigration, data_type: double, description: "Persons, as that kind gives them."}
      - {name: emigration, data_type: double, description: "Persons, as that kind gives them."}
      - name: net_foreign_migration
        data_type: double
        description: "Their difference; or else a loaded net_migration less the internal one."
      - name: recorded_net_migration
        data_type: double
        description: "A loaded net_migration; or else the internal and foreign ones that are known."
      - name: territorial_change
        data_type: double
        description: "Persons gained through a change of borders."
      - name: unexplained
        data_type: double
        description: >-
          The rest, in persons: census corrections, errors, and all moves that are not recorded.
      - {name: next_population, data_type: double, description: "Persons on the next 1 January."}

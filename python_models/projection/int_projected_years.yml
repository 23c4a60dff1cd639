models:
  - name: int_projected_years
    description: >-
      P(x + 1, t + 1) = P(x, t) L(x + 1) / L(x) + migrants, and births = sum of f(x) x mean women.
      One row per area, scenario, year, sex and age.
    config:
      tags: [whole_families]
      meta:
        source: >-
          Trayanov, on branching processes
    data_tests:
      - grain:
          name: grain_int_projected_years
          arguments:
            columns: [area, scenario, year, sex, age, message]
            optional: [scenario, sex, age, message]

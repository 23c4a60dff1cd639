models:
  - name: int_mortality_laws
    description: >-
      A P-spline, Gompertz-Makeham's a + b exp(c x) and Thiele's law, each fitted by Poisson
      likelihood. One row per area, year, sex and law.
    config:
      meta:
        source: >-
          Trayanov, on branching processes; Eilers and Marx (1996)
    data_tests:
      - grain:
          name: grain_int_mortality_laws
          arguments:
            columns: [area, year, sex, law]

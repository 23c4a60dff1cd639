models:
  - name: mortality_laws
    description: >-
      A smoothing spline and two parametric laws, fitted to each year's deaths. One row per area,
      year, sex and law.
    config:
      meta:
        source: >-
          Trayanov, on branching processes
    data_tests:
      - sound_rows:
          name: sound_rows_mortality_laws
          arguments:
            grain: [area, year, sex, law]
            rules:
              - rmse >= 0 and all_ages_rmse >= 0
              - parameters is not null or not converged
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex') }}"}
      - name: law
        data_type: varchar
        description: "spline, gompertz_makeham (fitted to ages 30 to 99) or three_part (Thiele)."
      - name: parameters
        data_type: varchar
        description: >-
          A JSON object of rates per person-year, slopes per year and ages in years; for the spline,
          points on its curve. NULL where deaths are too few.
      - name: rmse
        data_type: double
        description: >-
          Root mean square error at ages 30 to 99, weighted by deaths, in units of the log death
          rate; 0.05 is about 5%.
      - name: all_ages_rmse
        data_type: double
        description: "The same error at ages 0 to 99, in units of the log death rate."
      - name: converged
        data_type: boolean
        description: "Whether the fit reached a maximum of the likelihood."

models:
  - name: int_simulations
    description: >-
      Quantiles over simulated paths of a branching process; docs/forecasts.md has the models. One
      row per area, model, base year and figure.
    config:
      tags: [whole_families]
      meta:
        source: >-
          Trayanov, on branching processes
    data_tests:
      - grain:
          name: grain_int_simulations
          arguments:
            columns: [part, area, model, base_year, year, age, sex, indicator, age_band,
              added_source, schedule, component, message]
            optional: [year, age, sex, indicator, age_band, added_source, schedule, component,
              message]

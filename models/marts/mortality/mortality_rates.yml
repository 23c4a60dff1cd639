models:
  - name: mortality_rates
    description: >-
      Period death rates. One row per area, year, sex and age.
    data_tests:
      - grain:
          arguments:
            columns: [area, year, sex, age]
      - sound_figures:
          name: sound_figures_mortality_rates
          arguments:
            rules:
              - death_rate >= 0
              - smoothed_death_rate >= 0
    columns:
      - {name: area, data_type: varchar, description: "{{ doc('area') }}"}
      - {name: year, data_type: integer, description: "{{ doc('year') }}"}
      - {name: sex, data_type: varchar, description: "{{ doc('sex_or_total') }}"}
      - {name: age, data_type: integer, description: "{{ doc('age') }}"}
      - {name: deaths, data_type: double, description: "Deaths in the year, in persons."}
      - name: exposure
        data_type: double
        description: "Time at risk in the year, in person-years."
      - name: death_rate
        data_type: double
        description: "Deaths per person-year; NULL without exposure."
      - name: smoothed_death_rate
        data_type: double
        description: >-
          Deaths per person-year over the pooled years, with Kannisto's curve at old ages and the
          neighbours' rate at nearly empty ones.

models:
  - name: int_borrowed_rates
    description: >-
      log rate = the parent's smoothed log rate + a linear spline, whose prior is learnt from the
      siblings. One row per part, year and indicator; rates also by sex and age.
    config:
      tags: [whole_families]
      meta:
        source: >-
          De Beer (2012), and Gonzaga and Schmertmann (2016), on TOPALS
    data_tests:
      - grain:
          name: grain_int_borrowed_rates
          arguments:
            columns: [area, year, indicator, sex, age]
            optional: [sex, age]

seeds:
  - name: countries
    description: >
      English names of countries, from the Unicode Common Locale Data Repository, under Eurostat's
      codes.
  - name: standard_populations
    description: >
      Persons by age group in the European standard populations of 2013 (Eurostat) and 1976
      (Waterhouse and others) and the WHO's (Ahmad and others 2001), the first and last closed at 90.
  - name: triangle_coefficients
    description: >
      The regression that gives the lower triangle's share of a Lexis square's deaths, from the
      Human Mortality Database's Methods Protocol, version 6.

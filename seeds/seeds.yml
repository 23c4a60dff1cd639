seeds:
  - name: countries
    description: >
      English names of countries, from the Unicode Common Locale Data Repository, under Eurostat's
      codes.
  - name: triangle_coefficients
    description: >
      The regression that gives the lower triangle's share of a Lexis square's deaths, from the
      Human Mortality Database's Methods Protocol, version 6.

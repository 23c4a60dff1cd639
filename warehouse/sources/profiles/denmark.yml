office: Statistics Denmark
# StatBank counts on the first day of each quarter, and its area 000 is the whole country.
rules:
  - when: ['(^|;)TID;INDHOLD$']
    usual: {reference_day: 01-01, area: DK}
    entry:
      meanings:
        KØN: {1: male, 2: female, TOT: total}
        ALDER: {IALT: total}
        CIVILSTAND: {U: never_married, G: married, E: widowed, F: divorced, TOT: total}
samples:
  - name: FOLK1A.csv
    kind: population
    text: |
      OMRÅDE;KØN;CIVILSTAND;TID;INDHOLD
      000;2;E;2020K1;13
      101;2;E;2020K1;3
    sums: {area=DK marital_status=widowed sex=female year=2020: 13}

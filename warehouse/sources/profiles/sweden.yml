office: Statistics Sweden
# Its Folkmängd is that of 31 December, which the CSV downloads do not say.
rules:
  - when: ['^BE0101|Folkmängd(en)? efter|SCB, Statistikdatabasen']
    usual: {reference_day: 12-31, area: SE}
  - when: ['^(0000\w{4}|TAB\d+)_\d{8}-\d{6}\.', '^(Population|Folkmängd\w*),? (by|per|efter) ']
    usual: {reference_day: 12-31}
  - when: ['(?-i:^Population by [a-z ,]*\bsex\b[a-z ,]* year$)', '(?-i:\bwomen\b)']
    usual: {reference_day: 12-31}
samples:
  - name: BE0101N1.csv
    text: |
      "Folkmängden efter kön och år"

      "kön","2019"
      "kvinnor",50
    sums: {area=SE year=2020: 50}

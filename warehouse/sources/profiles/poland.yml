office: Statistics Poland (GUS)
# The Local Data Bank counts the population on 31 December unless it says 30 June.
rules:
  - when: ['^Kod;Nazwa;', '^LUDN_|Jednostka miary']
    usual: {area: PL}
  - when: ['^Kod;Nazwa;', '^LUDN_']
    usual: {reference_day: 12-31}
samples:
  - name: LUDN_2137_CREL.csv
    kind: population
    text: |
      "Kod";"Nazwa";"Płeć";"Rok";"Wartosc";"Jednostka miary";"Atrybut";
      0200000;"PÓŁNOC";"kobiety";"2020";110;"osoba";"";
    sums: {area=0200000 parent=PL year=2021: 110}

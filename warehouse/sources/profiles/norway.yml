office: Statistics Norway
# It counts the population on 1 January.
rules:
  - when: ['^\d{5}: (Befolkning|Folkemengde|Population),? (etter|by) ']
    usual: {area: "NO", reference_day: 01-01}
samples:
  - name: Personer.csv
    text: |
      "07459: Befolkning, etter kjønn og år"
      "kjønn";"Personer 2020"
      "Menn";27
    sums: {area=NO year=2020 sex=male: 27}

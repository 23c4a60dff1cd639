models:
  - name: int_triangles
    description: >-
      Exposure. Lower: (1 - b) P(x, t + 1) + ((1 - b) / 2 - v / (2 (1 - b))) DL. Upper: b P(x, t) -
      (b / 2 - v / (2 b)) DU. With even birthdays (b = 1/2, v = 1/12) they add up to (P(x, t) + P(x,
      t + 1)) / 2 + (DL - DU) / 6. One row per area, year, sex and age, with the deaths and exposure
      of both Lexis triangles.
    config:
      meta:
        source: >-
          HMD Methods Protocol, version 6 (Wilmoth and others), on exposure to risk
    data_tests:
      - grain:
          name: grain_int_triangles
          arguments:
            columns: [area, year, sex, age]

unit_tests:
  - name: exposure_with_even_birthdays
    model: int_triangles
    description: (1,200 + 1,000) / 2 + (60 - 30) / 6 = 1,105 person-years.
    given:
      - input: ref('int_population')
        rows:
          - {area: A, year: 2000, sex: male, age: 70, population: 1200, closing_population: 1200}
          - {area: A, year: 2001, sex: male, age: 70, population: 1000, closing_population: 1000}
      - input: ref('int_deaths')
        rows:
          - {area: A, year: 2000, sex: male, age: 70, lower_deaths: 60, upper_deaths: 30}
      - {input: ref('int_counts'), rows: []}
      - {input: ref('int_birthdays'), rows: []}
    expect:
      rows:
        - {lower_exposure: 510, upper_exposure: 595}  # 500 + 60 / 6, and 600 - 30 / 6

office: Statistics Portugal
# Its yearly estimates are of 31 December.
rules:
  - when: ['^;*(População residente|Resident population) \(N', 'Estimativas anuais|Annual estimates']
    usual: {area: PT, reference_day: 12-31}
samples:
  - name: populacao.csv
    text: |
      População residente (N.º) por Sexo
      Sexo;2019;2020
      H;48;49
      M;54;55
      Fonte: INE, Estimativas anuais da população residente
    sums: {area=PT year=2021 sex=female: 55}

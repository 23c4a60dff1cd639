office: IBGE and DATASUS (Brazil)
rules:
  - when: ['^Tabela \d+ - ', 'Fonte: IBGE - Estimativas']
    usual: {area: BR, reference_day: 07-01}
  - when: ['^Tabela \d+ - ', 'Fonte: IBGE - Censo', '(^|;)20(10|22)(;|$)']
    usual: {area: BR, reference_day: 08-01}
  - when: ['^Fonte: MS/SVS']
    usual: {area: BR}
samples:
  - name: tabela.csv
    text: |
      "Tabela 1 - População residente"
      "Sexo";"2022"
      "Mulheres";"90"
      "Fonte: IBGE - Censo Demográfico"
    sums: {area=BR date=2022-08-01: 90}

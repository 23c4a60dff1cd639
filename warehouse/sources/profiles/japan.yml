office: Statistics Bureau of Japan
# Its censuses and estimates are of 1 October.
rules:
  - when: ['^都道府県コード;.*西暦|国勢調査']
    usual: {reference_day: 10-01, area: JP}
samples:
  - name: c03.csv
    text: |
      都道府県コード,都道府県名,元号,和暦（年）,西暦（年）,人口（男）,人口（女）
      01,北,平成,27,2015,11,10
    sums: {area=01 date=2015-10-01: 21}

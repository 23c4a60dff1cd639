office: Ministry of the Interior and Safety (Korea)
# Its register is counted on the last day of each month.
rules:
  - when: ['^행정구역;\d{4}년(12월)?_']
    usual: {area: KR, reference_day: 12-31, kind: population}
  - when: ['^(Resident.Population.*_\d{14}|.*주민등록.*_\d{14})\.']  # as KOSIS names its downloads
    usual: {area: KR, reference_day: 12-31, kind: population}
samples:
  - name: register.csv
    text: |
      "행정구역","2023년12월_계_총인구수","2023년12월_계_0세","2023년12월_계_1세 이상"
      "전국  (0000000000)","1,300","100","1,200"
    sums: {area=KR year=2024 age=0: 100}

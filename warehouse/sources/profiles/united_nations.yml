office: United Nations Population Division
# The CSV files of the World Population Prospects give thousands, and do not say so.
rules:
  - when: ['(^|;)LocID;.*;Variant;Time;']
    usual: {scale: 1000, reference_day: 07-01}
    only: [Medium]
    entry:
      dimensions: {LocID: ignore, MidPeriod: ignore, AgeGrpStart: ignore, AgeGrpSpan: ignore, VarID: ignore}
  - when: ['(^|;)LocID;.*;Variant;Time;', '^WPP\w+1January']
    usual: {reference_day: 01-01}
  - when: ['^IndicatorId;IndicatorName;', '^\d+;[^;]*population[^;]*;.*;World Population Prospects']
    usual: {reference_day: 07-01}
samples:
  - name: WPP_PopulationByAgeSex.csv
    text: |
      LocID,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal
      604,Peru,2,Medium,2000,2000.5,0-4,0,5,1.5,1.25,2.75
    sums: {area=PE date=2000-07-01 sex=female: 1250}

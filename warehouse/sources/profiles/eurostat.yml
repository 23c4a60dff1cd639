office: Eurostat
# A table's code, in its title or its file's name, says what it holds.
rules:
  - when: ['(?<![a-z])(demo_(pjan(group|broad|marsta|edu)?|r_(d2jan|pjan(grp3|group|aggr3)))(?![a-z0-9])|migr_pop\d)']
    entry: {kind: population, reference_day: 01-01}
  - when: ['(?<![a-z])demo_(magec|mager|mmonth|r_magec3?|r_deaths|r_mw(k|eek)\w*)(?![a-z0-9])']
    entry: {kind: deaths}
  - when: ['(?<![a-z])demo_(fasec|fager|fagec|fordager|fordagec|fmonth|r_fagec3?|r_births)(?![a-z0-9])']
    entry: {kind: births}
  - when: ['(?<![a-z])demo_(r_)?frate2?(?![a-z0-9])']
    entry: {kind: fertility_rates}
  - when: ['(?<![a-z])migr_imm\d']
    entry: {kind: immigration}
  - when: ['(?<![a-z])migr_emi\d']
    entry: {kind: emigration}
  - when: ['(?<![a-z])demo_nsinagec']
    entry: {kind: marriages, marriage_order: first}
  - when: ['(?<![a-z])demo_ndivdur']
    entry: {kind: divorces}
  - when: ['(?<![a-z])demo_(mager|fager|fordager)(?![a-z0-9])']
    entry: {age_definition: age_reached}
  # Of the tables of indicators, one count is read.
  - when: ['(?<![a-z])demo_gind']
    usual: {kind: births}
    entry:
      labels: {LBIRTH: Live births, DEATH: Deaths, JAN: Population on 1 January}
    only: [LBIRTH, Live births - total]
  - when: ['(?<![a-z])demo_fagec']
    only: [LBIRTH, Live births - total]
  - when: ['(?<![a-z])demo_nind']
    usual: {kind: marriages}
    entry:
      labels: {MARRIAGE: Marriages}
    only: [MARRIAGE, Marriages]
  - when: ['(?<![a-z])demo_ndivind']
    usual: {kind: divorces}
    entry:
      labels: {DIV: Divorces}
    only: [DIV, Divorces]
  - when: ['(?<![a-z])(proj_\d\d\w+|demo_(r_)?(minf|mlexp|mlife|find|pjanind)[a-z0-9]*)']
    unused: "Eurostat's table {found}"
  - when: ['(?<![a-z])(demo|migr)_[a-z]|\bESTAT\b']
    caveats:
      - area: DE
        until: 1990
        message: Eurostat's DE is West Germany until 1990. DE_TOT is the whole of Germany.
samples:
  - name: estat_demo_gind.tsv
    text: "freq,indic_de,geo\\TIME_PERIOD\t2020 \nA,GBIRTHRT,BG\t8.5 \nA,LBIRTH,BG\t590 \n"
    sums: {kind=births area=BG year=2020: 590}

office: Office for National Statistics and National Records of Scotland
rules:
  - when: ['^MYE ?\d: ']
    usual: {area: UK}
  - when: ['\b[EWSNK]\d{8}\b', ';89;90$']
    entry:
      labels: {90: 90+}
samples:
  - name: mye.csv
    text: |
      "MYE2: Population estimates: Females, mid-2019"
      Code,Name,All ages,88,89,90
      E06000001,Northtown,60,10,20,30
    sums: {area=E06000001 parent=UK age=90 age_width=None: 30}

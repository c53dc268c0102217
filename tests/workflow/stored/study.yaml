study: s
markets: sheet.csv
truths:
- size
assets:
  file:
    kind: returns
    unit: percent
    sources:
    - path: returns.csv

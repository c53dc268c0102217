# Every key of 5d4f85c, which include all those of the two releases before it.
study: every key
markets: sheet.csv
markets_encoding: cp1251
truths: [size]
mirror: mirror
refresh: false
publish: [index.html, tables/*, "!tables/timeline_clusters.csv"]
caveats: [These data are invented.]

assets:
  stocks:
    label: Stocks from five sources
    kind: returns
    unit: percent
    frequency: monthly
    splice: true
    fill_gaps: true
    suspect: drop
    exclude: [M11]
    offline: {start: 2011-01, end: 2015-06}
    online: {start: 2010-03, end: 2015-12}
    sources:
      - yahoo:
          tickers: {M0: AAA, M1: BBB.T}
          currency: USD
          start: 2010-06
          end: 2015-10
          until: {AAA: 2015-08-31}
          snapshot: 2016-01-04
      - path: long.txt
        kind: prices
        encoding: cp1250
        separator: "~"
        decimal: ","
        layout: long
        header_row: 2
        date_column: Day
        date_format: "%d/%m/%Y"
        name_column: Name
        value: Bid
        missing: "-999"
        duplicates: last
        signs: drop
        repeated_quotes: drop
        columns: {Łódź: M2, Plzeň: M3, Győr: null}
        credit: A vendor's bid prices
      - path: book.xlsx
        sheet: Fractions
        unit: fraction
        dayfirst: true
        timezone: Europe/Berlin
      - url: https://example.org/returns.csv
        sha256: f82f368815627a0d8596fcb682c18a8a142ec0058966d3df9ba865174d218390
      - synthetic: {seed: 3}

robustness:
  workbook:
    kind: returns
    unit: fraction
    sources:
      - {path: book.xlsx, sheet: Fractions}

method:
  measure: plain
  window: 12
  windows: 6
  series: returns
  unit: {returns: fraction, spreads: percent}
  align: starts
  beta: squared
  algorithms: [offline, online, medoids, ward]

checks: {seed: 1, permutations: 19, draws: 20, shuffles: 3, resamples: 3, block: 6}

simulation:
  repetitions: 2
  seed: 1
  batch: 2
  cases:
    waves: {shape: sine, half_waves: 2, base: 0.45}
    peak: {points: [0, 1, 0]}
  h: [-0.3, 0.3]
  paths_per_group: 3
  steps: 10
  every: 1
  at: [5, 10]
  initial_length: 10
  growth: 6
  online_paths: 2
  arrival_every: 5
  sampler: wood-chan
  measures: [paper, log-euclidean, hurst]
  log_euclidean_window: 12
  row_order: grouped
  beta: squared
  lengths: {repetitions: 2, paths_per_group: 2, lengths: [60, 90]}
  windows: {repetitions: 2, paths_per_group: 2, lengths: [60, 90], windows: [4, 8]}
  stress:
    repetitions: 2
    paths_per_group: 2
    lengths: [200]
    conditions: [clean, stable]
    measures: [volatility, scaling]
    algorithms: [ward]
    alpha: 1.7

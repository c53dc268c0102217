# The equity study on a second, independent source: the value-weighted market returns of Jensen, Kelly and
# Pedersen, "Is There a Replication Crisis in Finance?" (CC BY-NC 4.0). See docs/data.md.
study: jkp

assets:
  equity:
    label: Stock returns
    kind: returns
    unit: fraction
    sources:
      - url: https://raw.githubusercontent.com/TWNEU/Bayesian-Replication/317d84ab6b2d0ea5b79279bdb86294be8815b0ea/Data/market_returns.csv
        sha256: a15f849a920dfc4082d74bff862b0dd4f60b53560308f25a1fdc952382ad57e3
        value: mkt_vw
        credit: >-
          Value-weighted market returns of Jensen, Kelly and Pedersen (2023), monthly, in US dollars, under the
          licence CC BY-NC 4.0
    # The file has gross errors (Peru 1992-01, Brazil 2005-07). Like all suspect values they are listed in
    # audit.csv and kept; `suspect: drop` takes them out.
    offline: {start: 2005-06, end: 2019-11}
    online: {start: 1989-01, end: 2019-11}

publish: [provenance.json, tables/*, "!tables/timeline_clusters.csv"]

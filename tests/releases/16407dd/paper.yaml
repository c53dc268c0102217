# The paper's study, on public files that stand in for the authors' data.
# The files belong to MSCI and Refinitiv: read docs/data.md, and check their terms before you use them.
study: paper

assets:
  equity:
    label: Stock returns
    kind: prices
    sources:
      - url: https://raw.githubusercontent.com/KaroRonty/StockIndicesPrediction/88dfa8f743ad37c02d668e7fce432aa40a87f169/Data/usd2.xls
        sha256: dff9f35e867ac0105534e0c6bfcbc7b579f00f8a0b1c7e4187c5721932040b34
    offline: {start: 2005-06, end: 2019-11}
    online: {start: 1989-01, end: 2019-11}
  cds:
    label: CDS spreads
    kind: spreads
    exclude: [Netherlands, Singapore, Greece, Qatar, United Arab Emirates] # as the paper does
    sources:
      - url: https://raw.githubusercontent.com/snairdesai/COVIDDominance/b1d3a08add0c11f1f6f88a113e98a2d3db6a3f26/data/cds_daily_5y_13nov2020.csv
        sha256: 9722ccd66b00b7874b6eac1dc13edc9cb9b30e9cfa5865a358dde7acbd820a9a
    # The paper starts in 2005-06. This file starts in 2007-12, and many quotes are frozen until late 2008.
    offline: {start: 2008-12, end: 2019-11}
    online: {start: 2007-12, end: 2019-11}

simulation:
  repetitions: 100
  lengths: {repetitions: 20}
  stress: {repetitions: 50}

# What the `publish` target keeps in git: the page, the small tables, and the pictures that the docs show.
publish:
  - index.html
  - provenance.json
  - tables/*
  - "!tables/timeline_clusters.csv"
  - figures/drivers.png
  - figures/measures.png
  - figures/stress.png
  - figures/simulation-*.png

# The paper's study, on public files that stand in for the authors' data.
# The files belong to their vendors and authors: read docs/data.md, and check their terms before you use them.
study: paper

assets:
  equity:
    label: Stock returns
    kind: prices
    sources:
      - url: https://raw.githubusercontent.com/KaroRonty/StockIndicesPrediction/88dfa8f743ad37c02d668e7fce432aa40a87f169/Data/usd2.xls
        sha256: dff9f35e867ac0105534e0c6bfcbc7b579f00f8a0b1c7e4187c5721932040b34
        credit: MSCI country indices, monthly, in US dollars; some price and some gross total return
    offline: {start: 2005-06, end: 2019-11}
    online: {start: 1989-01, end: 2019-11}
    periods: # outside the offline dataset. They feed periods.csv alone
      before: {start: 1995-01, end: 2005-05}
      after: {start: 2019-12, end: 2020-08}
  cds:
    label: CDS spreads
    kind: spreads
    exclude: [Netherlands, Singapore, Greece, Qatar, United Arab Emirates] # as the paper does
    sources:
      - url: https://raw.githubusercontent.com/snairdesai/COVIDDominance/b1d3a08add0c11f1f6f88a113e98a2d3db6a3f26/data/cds_daily_5y_13nov2020.csv
        sha256: 9722ccd66b00b7874b6eac1dc13edc9cb9b30e9cfa5865a358dde7acbd820a9a
        credit: Refinitiv Datastream's 5-year sovereign CDS mid spreads, daily, in basis points
    # The paper starts in 2005-06. This file starts in 2007-12, and many quotes are frozen until late 2008.
    offline: {start: 2008-12, end: 2019-11}
    online: {start: 2007-12, end: 2019-11}
    periods:
      after: {start: 2019-11, end: 2020-10} # so that the first change is that of December

# The equity study again on two other sources, each taken in more than one way. They have no part in Tables 1 to 3 or in the headline.
robustness:
  jkp: &jkp
    label: Raw JKP returns
    kind: returns
    unit: fraction
    sources:
      - &jkp_file
        url: https://raw.githubusercontent.com/TWNEU/Bayesian-Replication/317d84ab6b2d0ea5b79279bdb86294be8815b0ea/Data/market_returns.csv
        sha256: a15f849a920dfc4082d74bff862b0dd4f60b53560308f25a1fdc952382ad57e3
        value: mkt_vw
        credit: >-
          Value-weighted market returns of Jensen, Kelly and Pedersen (2023), monthly, in US dollars, under the
          licence CC BY-NC 4.0
    offline: {start: 2005-06, end: 2019-11}
    online: {start: 1989-01, end: 2019-11}
  jkp_cleaned:
    <<: *jkp
    label: Cleaned JKP returns
    suspect: drop
  jkp_local:
    <<: *jkp
    label: Cleaned JKP returns in local currency
    suspect: drop
    sources:
      - {<<: *jkp_file, value: mkt_vw_lcl, credit: The same file's returns in local currency}
  daily: &daily
    label: Daily local indices
    kind: prices
    frequency: daily
    sources:
      - url: https://raw.githubusercontent.com/lharazin/TFM/8d3f06f9c36f602f40a11cf535a8700b1d479885/Data/YahooFinance/market_data/stock_indices.csv
        sha256: 88138e08b4107399d08280b1c51d18c094d6fb889bdf0ad140f2f87c1babb02b
        repeated_quotes: drop # The file repeats the last quote on a holiday.
        credit: National stock indices from Yahoo Finance and Investing.com, daily, in local currency
    offline: {start: 2005-06, end: 2019-11}
    online: {start: 1999-01, end: 2019-11}
  daily_by_month:
    <<: *daily
    label: Monthly local indices
    frequency: monthly

caveats:
  - >-
    We fixed our baseline settings after about 170 tries of data sets and settings. So agreement with the paper's
    Table 2 is weak evidence. One test below allows for the search over settings, and none for the choice of data files.
  - 22 of the 47 stock series are price indices, without dividends. The paper used total returns.
  - >-
    The CDS spreads are Datastream's, where the paper's are Bloomberg's and Markit's. They start in December 2007,
    not June 2005, and cover 36 of the paper's 42 markets.
  - >-
    The file of Jensen, Kelly and Pedersen (JKP) has gross errors, such as +204% for Brazil in July 2005. One
    such value can decide the paper's algorithms, so we show it raw, and cleaned of the monthly returns below
    −50% or above +100%, a few of which are real.
  - >-
    The periods after the paper's are short, and lie in the pandemic. The one before lies inside its online dataset.

simulation:
  repetitions: 100
  batch: 25 # repetitions in one job
  lengths: {repetitions: 20}
  windows: {repetitions: 20} # the same paths as under `lengths`
  stress: {repetitions: 50}
  controls: {repetitions: 15} # without log*, and on identical groups
  theorem: {repetitions: 20} # Theorems 2 and 3, in their own limit

# What the `publish` target keeps in git: the page, the small tables, and the pictures that the docs show.
publish:
  - index.html
  - provenance.json
  - tables/*
  - "!tables/timeline_clusters.csv"
  - figures/robust.png
  - figures/settings.png
  - figures/periods.png
  - figures/hurst_groups.png
  - figures/drivers.png
  - figures/measures.png
  - figures/theorem.png
  - figures/windows.png
  - figures/stress.png
  - figures/simulation-*.png

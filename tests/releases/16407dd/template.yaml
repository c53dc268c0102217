# A covclust study. Build it from this folder:  covclust run config.yaml --cores 2
# As written it runs on invented data. Lines that start with # show more keys, with examples.

study: mine # results go to reports/mine
markets: markets.tsv # a row for each market, stock or other entity, in the order of the analysis
truths: [region, development] # the columns of that sheet to compare the clusters with

assets:
  equity: # any name, and any number of assets
    kind: prices # prices, returns or spreads
    # unit: percent # for returns, percent or fraction; for spreads, bp (the default), percent or fraction
    sources: # the first source that has a market supplies it
      - synthetic: {seed: 1} # delete this line when you add your own
      # - path: exports/prices.xlsx # a file as the vendor saved it; try it first with `covclust read`
      #   columns: {NIKKEI225: Japan} # only for headers that do not name their market
      # - path: exports/*.csv # one instrument a file
      # - yahoo: {tickers: {Japan: EWJ, Brazil: EWZ}}
    # frequency: weekly # or daily; by default monthly
    # splice: true # let later sources extend a market's history
    # suspect: drop # leave out frozen quotes and extreme moves; by default they are flagged and kept
    # exclude: [Qatar]
    # offline: {start: 2005-06, end: 2019-11} # by default, the months that all markets share
    # online: {start: 1989-01, end: 2019-11} # by default, all the data

method:
  measure: paper # or plain, matlab, log-euclidean, volatility, correlation, hurst
  series: increments # or returns, to leave them undifferenced
  beta: unsquared # or squared, equal
  algorithms: [offline, online] # and medoids, ward

checks: {permutations: 9999, shuffles: 1000, resamples: 500} # or false

# simulation: {repetitions: 100} # the paper's simulation, which needs no data

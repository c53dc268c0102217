# The demo: invented data in the paper's shape, through the same rules as real data. It needs no network.
# Its results say nothing about real markets. config/README.md explains every key.
study: demo

assets:
  equity:
    label: Stock returns
    kind: prices
    sources:
      - synthetic: {seed: 1}
    offline: {start: 2005-06, end: 2019-11}
    online: {start: 1989-01, end: 2019-11}
  cds:
    label: CDS spreads
    kind: spreads
    exclude: [Netherlands, Singapore, Greece, Qatar, United Arab Emirates]
    sources:
      - synthetic: {seed: 2}
    offline: {start: 2005-06, end: 2019-11}

checks: {permutations: 1999, shuffles: 200, resamples: 100}

simulation:
  repetitions: 4
  batch: 4
  every: 5
  lengths: {repetitions: 2, paths_per_group: 8, lengths: [305, 600]}
  stress: {repetitions: 2, paths_per_group: 8}

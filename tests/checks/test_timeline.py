import pandas as pd
from planted import cell

import covclust
from covclust.checks import timeline


def test_each_month_of_the_timeline_uses_only_what_was_known_then(arriving):
    rates, clusters = timeline.run(arriving)
    for month, markets in (("2012-01", 10), ("2013-06", 10), ("2013-07", 12), ("2015-12", 12)):
        known = arriving.increments[:month].dropna(axis=1, thresh=24)
        labels = covclust.cluster_online(covclust.pairwise_dissimilarity(known), 3, known.count())
        truth = [arriving.sheet.groups["sector"][market] for market in known]
        row = cell(rates, truth="sector", month=month)
        assert (row.markets, row.rate) == (markets, covclust.misclassification_rate(labels, truth))
    assert rates["month"].min() == "2012-01"
    assert list(clusters.query("truth == 'sector' and month == '2015-12'")["cluster"]) == list(labels)


def test_renumbered_clusters_keep_their_colours():
    months = {"1": [1, 1, 0], "2": [2, 2, 1, 0], "3": [0, 0, 1, 2]}
    steady = timeline.steadied({month: pd.Series(labels) for month, labels in months.items()}, 3)
    assert [list(labels) for labels in steady.values()] == [[0, 0, 1], [0, 0, 1, 2], [0, 0, 1, 2]]

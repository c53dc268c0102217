"""Does the row order matter?

Both of the paper's algorithms depend on the order of the markets, and a sheet sorted by group can lead them
to the answer. The paper does not say which order it used.
"""

import numpy as np
import pandas as pd

from covclust.checks.case import Case, rate
from covclust.study.clusters import labels_of
from covclust.study.luck import rates

COLUMNS = ["algorithm", "truth", "order_q05", "order_q50", "order_q95", "medoids_rate", "order_as_good"]


def run(case: Case) -> list[pd.DataFrame]:
    cells = list(case.cells())
    generator = case.generator("row order")
    labels = np.empty((len(cells), case.settings.shuffles, len(case.markets)), np.int32)
    for shuffle in range(case.settings.shuffles):
        order = generator.permutation(len(case.markets))
        d, lengths = case.d[np.ix_(order, order)], case.lengths[order]
        for cell, (algorithm, truth) in enumerate(cells):
            labels[cell, shuffle, order] = labels_of(d, truth.kappa, algorithm, lengths, case.method)

    rows = []
    for (algorithm, truth), labellings in zip(cells, labels, strict=True):
        shuffled = rates(labellings, truth.codes)
        as_good = np.mean(shuffled <= rate(case.labels(algorithm, truth.kappa), truth.codes))
        medoids = rate(case.labels("medoids", truth.kappa), truth.codes)
        rows.append((algorithm, truth.name, *np.quantile(shuffled, [0.05, 0.5, 0.95]), medoids, as_good))
    return [pd.DataFrame(rows, columns=COLUMNS)]

"""Does a rate survive another row order? The paper's order is sorted by the answer."""

import numpy as np
import pandas as pd

from covclust.checks.case import Case, rate
from covclust.study.clusters import labels_of

COLUMNS = ["algorithm", "truth", "order_q05", "order_q50", "order_q95", "medoids_rate", "order_as_good"]


def run(case: Case) -> list[pd.DataFrame]:
    cells = list(case.cells())
    generator = case.generator("row order")
    shuffled = np.empty((len(cells), case.settings.shuffles))
    for shuffle in range(case.settings.shuffles):
        order = generator.permutation(len(case.markets))
        d, lengths = case.d[np.ix_(order, order)], case.lengths[order]
        for cell, (algorithm, truth) in enumerate(cells):
            labels = labels_of(d, truth.kappa, algorithm, lengths, case.method)
            shuffled[cell, shuffle] = rate(labels, truth.codes[order])

    rows = []
    for (algorithm, truth), rates in zip(cells, shuffled, strict=True):
        as_good = np.mean(rates <= rate(case.labels(algorithm, truth.kappa), truth.codes))
        medoids = rate(case.labels("medoids", truth.kappa), truth.codes)
        rows.append((algorithm, truth.name, *np.quantile(rates, [0.05, 0.5, 0.95]), medoids, as_good))
    return [pd.DataFrame(rows, columns=COLUMNS)]

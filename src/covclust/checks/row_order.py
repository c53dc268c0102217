"""Does the row order matter?

Both of the paper's algorithms depend on the order of the markets, and a sheet sorted by group can lead them
to the answer. The paper does not say which order it used.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from covclust.checks.case import Case, rate
from covclust.config.method import Method
from covclust.core.choices import Algorithm
from covclust.core.progress import tracked
from covclust.study.clusters import labels_of
from covclust.study.luck import rates

COLUMNS = [
    "algorithm",
    "truth",
    "order_q05",
    "order_q50",
    "order_q95",
    "medoids_rate",
    "order_as_good",
    "order_mean",
]


def run(case: Case) -> list[pd.DataFrame]:
    cells = list(case.cells())
    runs = [(algorithm, truth.kappa) for algorithm, truth in cells]
    labels = shuffled_labels(case, case.d, case.lengths, case.method, runs)
    rows = []
    for (algorithm, truth), labellings in zip(cells, labels, strict=True):
        shuffled = rates(labellings, truth.codes)
        as_good = np.mean(shuffled <= rate(case.labels(algorithm, truth.kappa), truth.codes))
        medoids = rate(case.labels("medoids", truth.kappa), truth.codes)
        quantiles = np.quantile(shuffled, [0.05, 0.5, 0.95])
        rows.append((algorithm, truth.name, *quantiles, medoids, as_good, shuffled.mean()))
    return [pd.DataFrame(rows, columns=COLUMNS)]


def shuffled_labels(
    case: Case, d: np.ndarray, lengths: np.ndarray, method: Method, runs: Sequence[tuple[Algorithm, int]]
) -> np.ndarray:
    """Labels by run, shuffle and market. A run is an algorithm and its number of clusters."""
    generator = case.generator("row order")
    labels = np.empty((len(runs), case.settings.shuffles, len(d)), np.int32)
    for shuffle in tracked(range(case.settings.shuffles), f"Shuffling the {case.dataset} dataset's rows"):
        order = generator.permutation(len(d))
        shuffled = d[np.ix_(order, order)]
        for position, (algorithm, kappa) in enumerate(runs):
            labels[position, shuffle, order] = labels_of(shuffled, kappa, algorithm, lengths[order], method)
    return labels

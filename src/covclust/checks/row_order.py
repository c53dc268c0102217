"""Does the row order matter?

Algorithms 1 and 2 depend on the order of the markets, and a sheet sorted by group can help or hinder them.
So the rows are shuffled.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.core.progress import tracked
from covclust.inference.bootstrap import band
from covclust.inference.permutation import rate, rates
from covclust.inference.sensitivity import Clusterer, shuffled_labels
from covclust.study.clusters import clusterer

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


def run(inputs: Inputs) -> list[pd.DataFrame]:
    cells, rows = list(inputs.cells()), []
    clusterers = [clusterer(algorithm, truth.kappa, inputs.method) for algorithm, truth in cells]
    for (algorithm, truth), labels in zip(
        cells, shuffled(inputs, clusterers, inputs.d, inputs.lengths), strict=True
    ):
        by_order = rates(labels, truth.codes)
        as_good = np.mean(by_order <= rate(inputs.labels(algorithm, truth.kappa), truth.codes))
        medoids = rate(inputs.labels("medoids", truth.kappa), truth.codes)
        *quantiles, mean = band(by_order)
        rows.append((algorithm, truth.name, *quantiles, medoids, as_good, mean))
    return [pd.DataFrame(rows, columns=COLUMNS)]


def shuffled(
    inputs: Inputs, clusterers: Sequence[Clusterer], d: np.ndarray, lengths: np.ndarray
) -> np.ndarray:
    """Labels by clusterer, shuffle and market, under the study's shuffles."""
    rounds = tracked(range(inputs.settings.shuffles), f"Shuffling the {inputs.dataset} dataset's rows")
    return shuffled_labels(clusterers, d, lengths, rounds, inputs.generator("row order"))

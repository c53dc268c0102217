"""Sensitivity analysis: does a match survive a change that should not matter?"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from covclust.inference.pooling import MonteCarloTest, monte_carlo_test

#: From a matrix, and the length of each series' history, to labels.
Clusterer = Callable[[np.ndarray, np.ndarray], np.ndarray]


def shuffled_labels(
    clusterers: Sequence[Clusterer],
    d: np.ndarray,
    lengths: np.ndarray,
    rounds: Iterable[object],
    generator: np.random.Generator,
) -> np.ndarray:
    """Labels by clusterer, shuffle and series, with the series in another order for each of `rounds`."""
    shuffles = []
    for _ in rounds:
        order, labels = generator.permutation(len(d)), np.empty((len(clusterers), len(d)), np.int32)
        shuffled = d[np.ix_(order, order)]
        for row, clusterer in zip(labels, clusterers, strict=True):
            row[order] = clusterer(shuffled, lengths[order])
        shuffles.append(labels)
    return np.stack(shuffles, axis=1)


class SearchTests(NamedTuple):
    """Tests that allow for a search over settings, since each draw is searched in the same way."""

    #: The mean over the settings, against each draw's mean.
    mean: MonteCarloTest
    #: The best setting, against each draw's best.
    best: MonteCarloTest
    #: The chosen setting, against each draw's best: the price of having chosen it after looking.
    chosen: MonteCarloTest


def search_tests(rates: np.ndarray, chosen: int) -> SearchTests:
    """The rates have a row for each draw, the real data first, and a column for each setting."""
    best = rates.min(axis=1)
    return SearchTests(
        monte_carlo_test(rates), monte_carlo_test(best), monte_carlo_test(np.r_[rates[0, chosen], best[1:]])
    )


def specification_curve(rates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The settings from the best to the worst, and chance's 5th, 50th and 95th percentiles at each rank.

    Each draw ranks the settings by its own rates, so the band allows for the sorting.
    """
    order = np.argsort(rates[0].round(9), kind="stable")
    return order, np.quantile(np.sort(rates[1:], axis=1), [0.05, 0.5, 0.95], axis=0)

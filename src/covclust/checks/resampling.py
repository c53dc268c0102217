"""How large is the sampling noise?

The periods are resampled in blocks, the same for every market. Medoids run on the same resamples, which shows
whether a wide interval comes from the data or from the algorithm.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from covclust.checks.case import Case
from covclust.core.errors import InputError
from covclust.core.progress import tracked
from covclust.series.periods import block_length
from covclust.study.clusters import dissimilarities
from covclust.study.comparison import assigned_groups
from covclust.study.truths import Truth

RATES = [
    *("algorithm", "truth", "bootstrap_q05", "bootstrap_q50", "bootstrap_q95", "resamples", "bootstrap_mean"),
    *("bootstrap_medoids_q05", "bootstrap_medoids_q50", "bootstrap_medoids_q95", "bootstrap_medoids_mean"),
]
MARKETS = ["algorithm", "truth", "market", "group", "in_own_group", "in_same_group"]


def run(case: Case) -> list[pd.DataFrame]:
    assigned = _assigned_groups(case)
    rates, markets = [], []
    for algorithm, truth in case.cells():
        groups, by_medoids = assigned[algorithm, truth.name], assigned["medoids", truth.name]
        *quantiles, mean = _spread(groups, truth)
        rates.append((algorithm, truth.name, *quantiles, len(groups), mean, *_spread(by_medoids, truth)))
        observed = assigned_groups(case.labels(algorithm, truth.kappa), truth)
        own, same = groups.eq(truth.codes).mean(), groups.eq(observed).mean()
        markets += [
            (algorithm, truth.name, market, truth.groups[code], own[market], same[market])
            for market, code in zip(case.markets, truth.codes, strict=True)
        ]
    return [pd.DataFrame(rates, columns=RATES), pd.DataFrame(markets, columns=MARKETS)]


def block_rows(periods: int, block: int, generator: np.random.Generator) -> np.ndarray:
    """Rows drawn in blocks that wrap around the end, so that every period is equally likely."""
    starts = generator.integers(periods, size=-(-periods // block))
    return (starts[:, None] + np.arange(block)).ravel()[:periods] % periods


def _assigned_groups(case: Case) -> dict[tuple[str, str], pd.DataFrame]:
    """By algorithm and truth: the group that each market's cluster stands for, in each resample."""
    runs = list(product(case.algorithms_and_medoids, case.truths))
    resamples = [
        [assigned_groups(case.labels(algorithm, truth.kappa, d), truth) for algorithm, truth in runs]
        for d in _resampled_matrices(case)
    ]
    return {
        (algorithm, truth.name): pd.DataFrame(groups, columns=case.markets, dtype=int)
        for (algorithm, truth), *groups in zip(runs, *resamples, strict=True)
    }


def _spread(groups: pd.DataFrame, truth: Truth) -> list[float]:
    rates = 1 - groups.eq(truth.codes).mean(axis=1)
    return [*rates.quantile([0.05, 0.5, 0.95]), rates.mean()]


def _resampled_matrices(case: Case) -> Iterator[np.ndarray]:
    block = block_length(case.settings.block, case.frequency)
    if len(case.increments) < 2 * block:
        return  # every draw would be much the same periods, and the interval falsely narrow
    generator = case.generator("bootstrap")
    for _ in tracked(range(case.settings.resamples), f"Resampling the {case.dataset} dataset"):
        rows = block_rows(len(case.increments), block, generator)
        try:
            yield dissimilarities(case.increments.iloc[rows], case.method)
        except InputError:
            continue  # the draw missed a short history altogether; `resamples` counts the rest

"""How large is the sampling noise?

The periods are resampled in blocks, the same for every market. Medoids run on the same resamples, which shows
whether a wide interval comes from the data or from the algorithm.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from covclust.checks.case import Case
from covclust.core.choices import Algorithm
from covclust.core.errors import InputError
from covclust.core.progress import tracked
from covclust.series.periods import block_length
from covclust.study.clusters import dissimilarities
from covclust.study.comparison import assigned_groups
from covclust.study.truths import Truth

QUANTILES = {"q05": 0.05, "q50": 0.5, "q95": 0.95}
RATES = [
    *("algorithm", "truth", *(f"bootstrap_{name}" for name in QUANTILES), "resamples"),
    *(f"bootstrap_medoids_{name}" for name in QUANTILES),
]
MARKETS = ["algorithm", "truth", "market", "group", "in_own_group", "in_same_group"]


def run(case: Case) -> list[pd.DataFrame]:
    runs = list(product(case.algorithms_and_medoids, case.truths))
    assigned: dict[tuple[Algorithm, str], list[np.ndarray]] = {(a, truth.name): [] for a, truth in runs}
    for d in _resampled_matrices(case):
        for algorithm, truth in runs:
            assigned[algorithm, truth.name].append(
                assigned_groups(case.labels(algorithm, truth.kappa, d), truth)
            )

    def in_group(algorithm: Algorithm, truth: Truth, codes: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame(
            [groups == codes for groups in assigned[algorithm, truth.name]], columns=case.markets, dtype=float
        )

    def interval(algorithm: Algorithm, truth: Truth) -> pd.Series:
        return (1 - in_group(algorithm, truth, truth.codes).mean(axis=1)).quantile(list(QUANTILES.values()))

    rates, markets = [], []
    for algorithm, truth in case.cells():
        resamples = len(assigned[algorithm, truth.name])
        rates.append(
            (algorithm, truth.name, *interval(algorithm, truth), resamples, *interval("medoids", truth))
        )
        observed = assigned_groups(case.labels(algorithm, truth.kappa), truth)
        own, same = (in_group(algorithm, truth, codes).mean() for codes in (truth.codes, observed))
        markets += [
            (algorithm, truth.name, market, truth.groups[code], own[market], same[market])
            for market, code in zip(case.markets, truth.codes, strict=True)
        ]
    return [pd.DataFrame(rates, columns=RATES), pd.DataFrame(markets, columns=MARKETS)]


def block_rows(periods: int, block: int, generator: np.random.Generator) -> np.ndarray:
    """Rows drawn in blocks that wrap around the end, so that every period is equally likely."""
    starts = generator.integers(periods, size=-(-periods // block))
    return (starts[:, None] + np.arange(block)).ravel()[:periods] % periods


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

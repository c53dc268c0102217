"""How large is the sampling noise?

The periods are resampled in blocks, the same for every market. Medoids run on the same resamples, which shows
whether a wide interval comes from the data or from the algorithm.
"""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from covclust.checks.inputs import Inputs
from covclust.core.progress import tracked
from covclust.inference.bootstrap import DRAW_TOLERANCE, Band, band, resampled
from covclust.study.clusters import dissimilarities
from covclust.study.comparison import assigned_groups
from covclust.study.truths import Truth

RATES = [
    *("algorithm", "truth", "bootstrap_q05", "bootstrap_q50", "bootstrap_q95", "resamples", "bootstrap_mean"),
    *("bootstrap_medoids_q05", "bootstrap_medoids_q50", "bootstrap_medoids_q95", "bootstrap_medoids_mean"),
]
MARKETS = ["algorithm", "truth", "market", "group", "in_own_group", "in_same_group"]


def run(inputs: Inputs) -> list[pd.DataFrame]:
    assigned = _assigned_groups(inputs)
    rates, markets = [], []
    for algorithm, truth in inputs.cells():
        groups, by_medoids = assigned[algorithm, truth.name], assigned["medoids", truth.name]
        *quantiles, mean = _band(groups, truth)
        rates.append((algorithm, truth.name, *quantiles, len(groups), mean, *_band(by_medoids, truth)))
        observed = assigned_groups(inputs.labels(algorithm, truth.kappa), truth)
        own, same = groups.eq(truth.codes).mean(), groups.eq(observed).mean()
        markets += [
            (algorithm, truth.name, market, truth.groups[code], own[market], same[market])
            for market, code in zip(inputs.markets, truth.codes, strict=True)
        ]
    return [pd.DataFrame(rates, columns=RATES), pd.DataFrame(markets, columns=MARKETS)]


def _assigned_groups(inputs: Inputs) -> dict[tuple[str, str], pd.DataFrame]:
    """By algorithm and truth: the group that each market's cluster stands for, in each resample."""
    runs = list(product(inputs.algorithms_and_medoids, inputs.truths))
    resamples = [
        [assigned_groups(inputs.labels(algorithm, truth.kappa, d), truth) for algorithm, truth in runs]
        for d in resampled_matrices(inputs)
    ]
    return {
        (algorithm, truth.name): pd.DataFrame(groups, columns=inputs.markets, dtype=int)
        for (algorithm, truth), *groups in zip(runs, *resamples, strict=True)
    }


def _band(groups: pd.DataFrame, truth: Truth) -> Band:
    return band(1 - groups.eq(truth.codes).mean(axis=1).to_numpy())


def resampled_matrices(inputs: Inputs) -> Iterator[np.ndarray]:
    rounds = tracked(range(inputs.settings.resamples), f"Resampling the {inputs.dataset} dataset")
    matrix = partial(dissimilarities, method=inputs.method, tolerance=DRAW_TOLERANCE)
    return resampled(
        matrix, inputs.increments.to_numpy(), inputs.block, rounds, inputs.generator("bootstrap")
    )

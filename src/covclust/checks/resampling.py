"""How large is the sampling noise? The periods are resampled in blocks, the same for every market."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from covclust.checks.case import Case
from covclust.core.errors import InputError
from covclust.series.periods import block_length
from covclust.study.clusters import dissimilarities
from covclust.study.comparison import assigned_groups

RATES = ["algorithm", "truth", "bootstrap_q05", "bootstrap_q50", "bootstrap_q95", "resamples"]
MARKETS = ["algorithm", "truth", "market", "group", "in_own_group"]


def run(case: Case) -> list[pd.DataFrame]:
    cells = list(case.cells())
    hits: list[list[np.ndarray]] = [[] for _ in cells]
    for d in _resampled_matrices(case):
        for cell_hits, (algorithm, truth) in zip(hits, cells, strict=True):
            cell_hits.append(assigned_groups(case.labels(algorithm, truth.kappa, d), truth) == truth.codes)

    rates, markets = [], []
    for cell_hits, (algorithm, truth) in zip(hits, cells, strict=True):
        in_own_group = pd.DataFrame(cell_hits, columns=case.markets, dtype=float)
        interval = (1 - in_own_group.mean(axis=1)).quantile([0.05, 0.5, 0.95])
        rates.append((algorithm, truth.name, *interval, len(cell_hits)))
        markets += [
            (algorithm, truth.name, market, truth.groups[code], share)
            for (market, share), code in zip(in_own_group.mean().items(), truth.codes, strict=True)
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
    for _ in range(case.settings.resamples):
        rows = block_rows(len(case.increments), block, generator)
        try:
            yield dissimilarities(case.increments.iloc[rows], case.method)
        except InputError:
            continue  # the draw missed a short history altogether; `resamples` counts the rest

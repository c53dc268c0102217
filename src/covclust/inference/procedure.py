"""One way from series to clusters, to be repeated on surrogates, resamples and earlier dates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from covclust.core.choices import Algorithm, Beta
from covclust.core.clustering import cluster, variant_for
from covclust.core.comparable import Comparison, comparable_series
from covclust.core.measures import TOLERANCE, Measure
from covclust.inference.bootstrap import DRAW_TOLERANCE
from covclust.inference.over_time import ABSENT


@dataclass(frozen=True)
class Procedure:
    measure: Measure
    algorithm: Algorithm
    window: int | None = None
    windows: int | None = None
    beta: Beta = "unsquared"
    tolerance: float = TOLERANCE

    def for_draws(self) -> Self:
        return replace(self, tolerance=max(self.tolerance, DRAW_TOLERANCE))

    def compare(self, x: np.ndarray, names: Sequence[object] | None = None) -> Comparison:
        names = range(x.shape[1]) if names is None else names
        return comparable_series(
            x, self.measure, names=names, window=self.window, windows=self.windows, tolerance=self.tolerance
        )

    def labels(self, x: np.ndarray, k: int, comparison: Comparison | None = None) -> np.ndarray:
        """A label for each column. It is ABSENT for one that cannot be compared, or if fewer than k can."""
        d, kept, _ = comparison or self.compare(x)
        labels = np.full(x.shape[1], ABSENT)
        if len(kept) >= k:
            lengths, variant = np.isfinite(x).sum(axis=0)[kept], variant_for(self.measure)
            labels[kept] = cluster(d, k, self.algorithm, lengths=lengths, beta=self.beta, variant=variant)
        return labels

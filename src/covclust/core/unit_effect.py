"""Whether the unit of the data is likely to decide the clusters of the paper's measure.

A change of unit by a factor c adds 2 ln c to log* of a positive covariance, and takes it from log* of a
negative one. That cancels between two series whose covariances have the same sign, and not otherwise. Far
from 1, the measure therefore compares little but the signs, which are chance if the series have no memory.
`python -m benchmarks units` shows what the thresholds catch and miss.
"""

import math
from typing import NamedTuple

import numpy as np

from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.errors import InputError
from covclust.core.measures import Measure

#: The root mean square increments that pass without a test. Percent returns and basis points lie between.
ORDINARY = (0.2, 200.0)
#: Near this size the covariances at short lags are about 1, so that their signs count least.
BEST_SIZE = 4.0
#: With less of the dissimilarities owed to the unit, the clusters hardly ever suffer.
LEAST_SHARE = 0.2
#: So many series are compared again, which adds little to the time of a large matrix.
SAMPLE = 40


class UnitEffect(NamedTuple):
    #: The root mean square of a middling series' increments.
    size: float
    #: The power of ten that brings it nearest to the best size.
    factor: float
    #: How far that factor moves the dissimilarities, as a share of their sum.
    share: float

    def __str__(self) -> str:
        adjective = "small" if self.size < 1 else "large"
        return (
            f"The paper measure depends on the unit. With increments as {adjective} as these (about "
            f"{self.size:.2g}), the unit is likely to decide the clusters: it accounts for "
            f"{self.share:.0%} of the dissimilarities."
        )


def unit_effect(
    increments: np.ndarray,
    d: np.ndarray,
    measure: Measure,
    *,
    window: int | None = None,
    windows: int | None = None,
    kept: np.ndarray | None = None,
) -> UnitEffect | None:
    """None, unless the unit is likely to decide. `d` is the matrix of the columns `kept`, or of all."""
    if measure != "paper" or len(d) < 3:
        return None
    sample = np.random.default_rng(0).permutation(len(d))[:SAMPLE]
    x, given = increments[:, sample if kept is None else kept[sample]], d[np.ix_(sample, sample)]
    sizes = np.sqrt(np.nanmean(x**2, axis=0))
    if not given.any():
        return None
    # Of two equal groups, the median would be the one or the other, as the sample fell.
    size = float(np.quantile(sizes[sizes > 0], [0.25, 0.75]).mean())
    if ORDINARY[0] <= size <= ORDINARY[1]:
        return None
    factor = 10.0 ** round(math.log10(BEST_SIZE / size))
    try:
        rescaled = dissimilarity_matrix(factor * x, measure, window=window, windows=windows, threads=1)
    except InputError:  # The sizes are too far apart for any one unit to suit them.
        return None
    share = abs(given - rescaled).sum() / np.maximum(given, rescaled).sum()
    return UnitEffect(size, factor, float(share)) if share >= LEAST_SHARE else None

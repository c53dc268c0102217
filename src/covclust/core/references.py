"""The dissimilarities of any number of series to a few others, such as the medoids of earlier clusters."""

from contextlib import suppress

import numpy as np

from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.errors import InputError
from covclust.core.measures import Measure
from covclust.core.progress import tracked

#: The kernels compare every pair, so the series are taken a few at a time, and the time grows linearly.
_AT_ONCE = 64


def dissimilarities_to(
    references: np.ndarray, x: np.ndarray, measure: Measure, window: int | None, windows: int | None
) -> np.ndarray:
    """A row for each column of x and a column for each reference, with NaN where the measure is undefined."""

    def between(some: np.ndarray, others: np.ndarray) -> np.ndarray:
        count, both = some.shape[1], np.hstack([some, others])
        with suppress(InputError):
            d = dissimilarity_matrix(both, measure, window=window, windows=windows, strict=False)
            return d[:count, count:]
        # One series or pair can stop a matrix, even a pair that is not wanted. Halving closes in on it.
        if count > 1:
            return np.vstack([between(half, others) for half in np.array_split(some, 2, axis=1)])
        if others.shape[1] > 1:
            return np.hstack([between(some, half) for half in np.array_split(others, 2, axis=1)])
        return np.full((1, 1), np.nan)

    firsts = tracked(range(0, x.shape[1], _AT_ONCE), "Comparing with the medoids")
    return np.vstack([between(x[:, first : first + _AT_ONCE], references) for first in firsts])

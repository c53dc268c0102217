"""Fill a whole matrix, one panel or lot of batches at a time."""

from collections.abc import Callable

import numpy as np
from numba import float64

from covclust.core.kernels.calendars import parts
from covclust.core.kernels.compiled import kernel, writes
from covclust.core.kernels.panels import Panel
from covclust.core.kernels.workers import Workers
from covclust.core.measures import Request
from covclust.core.progress import Progress

#: Adds its pairs to the matrix, on one side of the diagonal, and may return a bound on their errors.
Add = Callable[..., float | None]


def over_all_pairs(
    x: np.ndarray, request: Request, add_panel: Add, add_batches: Add, window: int | None = None
) -> tuple[np.ndarray, float]:
    """The matrix that the two functions fill, and the largest error that they report."""
    count = x.shape[1]
    d, error = np.zeros((count, count)), 0.0
    with (
        Workers(request.threads) as workers,
        Progress("Comparing series", count * (count - 1) / 2) as advance,
    ):
        for part in parts(x, request.names, window):
            add = add_panel if isinstance(part, Panel) else add_batches
            error = max(error, add(part, d, workers, advance) or 0.0)
    mirror(d)
    return d, error


@kernel(writes(float64, 2))
def mirror(d: np.ndarray) -> None:
    """d += d.T without a copy, in squares that stay in cache. Each pair was written on one side only."""
    side = 32
    for top in range(0, len(d), side):
        for left in range(0, top + 1, side):
            for i in range(top, min(top + side, len(d))):
                for j in range(left, min(left + side, i)):
                    d[i, j] = d[j, i] = d[i, j] + d[j, i]

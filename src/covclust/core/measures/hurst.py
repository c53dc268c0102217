"""The distance between two series' local Hurst functions. It is not in the paper.

Each series is estimated once, on its own history, so gaps cost nothing and no other series matters.
docs/hurst.md explains the estimate, and `angular.py` defines it.
"""

import numpy as np

from covclust.core.hurst import fitting
from covclust.core.hurst.drift import needs_projection
from covclust.core.hurst.fitting import KNOTS
from covclust.core.kernels.roughness import fill_gaps
from covclust.core.kernels.workers import Workers
from covclust.core.measures import Request


def undefined(increments: np.ndarray) -> dict[int, str]:
    return fitting.undefined(increments, free=False)


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    """The root mean square gap between curves of sqrt(2H), where both run. NaN if they do not overlap."""
    projected = needs_projection(increments, request.threads)
    curves, spans = np.empty((len(projected), KNOTS)), np.empty((len(projected), 2), np.int64)
    for free in set(projected.tolist()):
        columns = projected == free
        found = fitting.fit(
            increments.compress(columns, axis=1), free=free, knots=KNOTS, threads=request.threads
        )
        curves[columns], spans[columns] = found.curves, found.spans
    d = np.zeros((len(curves), len(curves)))
    with Workers(request.threads) as workers:
        # The root moves as H does near 0.5, and faster near 0, where the data fix H more finely.
        workers.run(fill_gaps, 3 * KNOTS * d.size, np.sqrt(2 * curves), spans, d)
    return d

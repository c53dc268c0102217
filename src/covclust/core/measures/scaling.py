"""The distance between two series' profiles of H by horizon. It is not in the paper.

Series with the same H from one row to the next may part at longer horizons: long memory lasts, and short
memory fades to 0.5.
"""

import numpy as np

from covclust.core.hurst import fitting
from covclust.core.hurst.horizons import profiles
from covclust.core.measures import Request


def undefined(increments: np.ndarray) -> dict[int, str]:
    return fitting.undefined(increments, free=True)


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    """The root mean square gap in H, over the horizons at which both series have an estimate."""
    hurst = profiles(increments, threads=request.threads)
    known = ~np.isnan(hurst)
    hurst = np.where(known, hurst, 0)
    d = np.empty((hurst.shape[1], hurst.shape[1]))
    for series, row in enumerate(d):
        shared = known & known[:, series, None]
        row[:] = (shared * (hurst - hurst[:, series, None]) ** 2).sum(axis=0) / shared.sum(axis=0)
    return np.sqrt(d, out=d)

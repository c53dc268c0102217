"""The paper's measure in the best plain NumPy and SciPy that we know."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.spatial.distance import pdist, squareform


def baseline(increments: np.ndarray) -> np.ndarray:
    """Suffix sums of outer products by `cumsum`, then one `pdist` for each (m, l). Complete panels only."""
    length, series = increments.shape
    total = np.zeros(series * (series - 1) // 2)
    for m in range(1, max(1, int(math.log(length))) + 1):
        windows = sliding_window_view(increments, m, axis=0)[::-1]
        products = (windows[..., :, None] * windows[..., None, :]).reshape(len(windows), series, m * m)
        for count, sums in enumerate(np.cumsum(products, axis=0), 1):
            features = np.sign(sums) * np.log(np.where(sums == 0, 1, abs(sums) / count))
            start = len(windows) - count + 1
            total += pdist(features) / (m * (m + 1) * start * (start + 1)) ** 2
    return squareform(total)

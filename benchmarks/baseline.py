"""The paper's measure in the best plain NumPy and SciPy that we know."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.spatial.distance import pdist, squareform


def baseline(increments: np.ndarray, kept: int | None = None) -> np.ndarray:
    """Suffix sums of outer products by `cumsum`, then one `pdist` for each (m, l). Complete panels only.

    With `kept`, only the terms whose first window ends within so many rows are taken.
    """
    length, series = increments.shape
    total = np.zeros(series * (series - 1) // 2)
    for m in range(1, max(1, int(math.log(length))) + 1):
        windows = sliding_window_view(increments, m, axis=0)[::-1]
        late, early = np.split(windows, [length - (kept or length)])
        products = (early[..., :, None] * early[..., None, :]).reshape(len(early), series, m * m)
        products[0] += (late.transpose(1, 2, 0) @ late.transpose(1, 0, 2)).reshape(series, m * m)
        for count, sums in enumerate(np.cumsum(products, axis=0), len(late) + 1):
            features = np.sign(sums) * np.log(np.where(sums == 0, 1, abs(sums) / count))
            start = len(windows) - count + 1
            total += pdist(features) / (m * (m + 1) * start * (start + 1)) ** 2
    return squareform(total)

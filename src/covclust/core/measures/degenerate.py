"""Series that some measures cannot take. Each function gives the reason for each such column."""

import numpy as np


def constant(increments: np.ndarray) -> dict[int, str]:
    low, high = np.fmin.reduce(increments, initial=np.inf), np.fmax.reduce(increments, initial=-np.inf)
    return dict.fromkeys(np.flatnonzero(low == high).tolist(), "its increments are constant")


def zeros(increments: np.ndarray) -> dict[int, str]:
    return dict.fromkeys(
        np.flatnonzero(~(abs(increments) > 0).any(axis=0)).tolist(), "its increments are all zero"
    )

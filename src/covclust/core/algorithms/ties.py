"""A precedence among series, for breaking ties, that neither their order nor rounding can change."""

import math

import numpy as np
from numba import float64, int64

from covclust.core.kernels.compiled import kernel, reads, writes

#: Numbers that differ by less than this share are tied: the difference may be one processor's rounding.
TIE = 1e-9


def ranks(d: np.ndarray) -> np.ndarray:
    """For each series, how many are more central: the square roots of their distances have a smaller sum.

    The distances themselves would not do. On a line, the two middle points have the same sum of them.
    """
    found = np.empty(len(d), np.int64)
    fill_ranks(d, found)
    return found


def central_first(d: np.ndarray) -> np.ndarray:
    """The series by rank. Those that share one, such as duplicates, stay in row order."""
    return ranks(d).argsort(kind="stable")


@kernel(reads(float64, 2), writes(int64, 1))
def fill_ranks(d: np.ndarray, found: np.ndarray) -> None:
    sums = np.zeros(len(d), np.float64)
    for other in range(len(d)):
        for i in range(len(d)):
            sums[i] += math.sqrt(abs(d[other, i]))
    for i in range(len(d)):
        rank = 0
        for other in range(len(d)):
            rank += sums[other] < sums[i] * (1 - TIE)
        found[i] = rank

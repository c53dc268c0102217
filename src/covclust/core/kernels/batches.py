"""Pairs that have rows of their own, compared WIDTH at a time with a pair to each lane."""

from dataclasses import dataclass

import numpy as np

from covclust.core.kernels.compiled import helper
from covclust.core.kernels.lanes import WIDTH

#: Rows that one lane closes up before the next takes its turn, so that what they write stays in cache.
_STRETCH = 96


@dataclass(frozen=True)
class Batches:
    """Whole batches of pairs, the longest first. Pairs of length 0 fill up the last."""

    #: A row for each series, with its NaN.
    values: np.ndarray
    #: Rows of (one series, the other).
    pairs: np.ndarray
    #: For each pair, the number of rows that it shares.
    lengths: np.ndarray


@helper
def aligned_lanes(count: int) -> np.ndarray:
    """Room for [count, side, lane]. It starts on a cache line, so that no vector straddles two."""
    raw = np.empty(count * 2 * WIDTH + 8, np.float64)
    skip = 8 - np.int64(raw.ctypes.data) // 8 % 8
    return raw[skip : skip + count * 2 * WIDTH].reshape((count, 2, WIDTH))


@helper
def close_up(values: np.ndarray, pairs: np.ndarray, head: int, longest: int, shared: np.ndarray) -> None:
    """Fill shared[row, side, lane] with the rows that pair head + lane shares, then zeros up to `longest`."""
    filled = np.empty(WIDTH, np.uint64)
    for top in range(0, values.shape[1], _STRETCH):
        for lane in range(WIDTH):
            one, other = pairs[head + lane, 0], pairs[head + lane, 1]
            count = filled[lane] if top else np.uint64(0)  # Unsigned, or numba checks each index's sign.
            for row in range(np.uint64(top), np.uint64(min(top + _STRETCH, values.shape[1]))):
                # Written even if one is missing, and then overwritten: a branch would be mispredicted.
                shared[count, 0, lane] = x = values[one, row]
                shared[count, 1, lane] = y = values[other, row]
                count += np.uint64(not np.isnan(x + y))
            filled[lane] = count
    for lane in range(WIDTH):
        for row in range(np.int64(filled[lane]), longest):
            shared[row, 0, lane] = shared[row, 1, lane] = 0

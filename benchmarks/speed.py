"""The paper's measure against the baseline, and against the processor's limit."""

import math
from functools import partial

import numba
import numpy as np

from benchmarks.baseline import baseline
from benchmarks.measuring import duration, noise, print_table, timed
from covclust import pairwise_dissimilarity
from covclust.core.kernels.lanes import WIDTH, load, sqrt, store
from covclust.core.kernels.workers import available_cores
from covclust.core.measures.paper import EXACT_STEPS

SIZES = [(100, 304), (1_000, 304), (500, 2_500)]


@numba.njit
def take_roots(values: np.ndarray, roots: np.ndarray, times: int) -> None:
    for _ in range(times):
        for first in range(0, len(values), WIDTH):
            store(roots, (first,), sqrt(load(values, (first,))))


def seconds_a_root(dtype: type) -> float:
    values = np.linspace(1, 2, 1024, dtype=dtype)
    take_roots(values, values.copy(), 1)
    return timed(partial(take_roots, values, values.copy(), 10_000), 0.3)[0] / (10_000 * len(values))


def compare(series: int, length: int, single_root: float, double_root: float) -> list[str]:
    increments = noise(series, length)
    theirs, expected = timed(partial(baseline, increments))
    ours, d = timed(partial(pairwise_dissimilarity, increments))
    alone, _ = timed(partial(pairwise_dissimilarity, increments, threads=1))
    # The definition has one square root for each pair, m and l. Nothing can be faster than those alone.
    roots = EXACT_STEPS * double_root + (length - EXACT_STEPS) * single_root
    limit = math.comb(series, 2) * int(math.log(length)) * roots / available_cores()
    return [
        *(f"{series:,} x {length:,}", duration(theirs), duration(ours)),
        *(f"**{theirs / ours:.0f}**", f"{theirs / alone:.0f}", f"{theirs / limit:.0f}"),
        f"{abs(d - expected).max() / expected.mean():.0e}",
    ]


def main() -> None:
    roots = seconds_a_root(np.float32), seconds_a_root(np.float64)
    print_table(
        ["series x increments", "baseline", "covclust", "times faster", "on one thread", "limit", "error"],
        (compare(series, length, *roots) for series, length in SIZES),
    )

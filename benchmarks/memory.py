"""Peak memory on a large panel, measured in a fresh process."""

import resource
import sys
from functools import partial
from multiprocessing import get_context

from benchmarks.measuring import duration, noise, print_table, timed
from covclust import pairwise_dissimilarity

SERIES, LENGTH = 5_000, 2_500


def peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def measure() -> list[str]:
    increments = noise(SERIES, LENGTH)
    time, d = timed(partial(pairwise_dissimilarity, increments), 0)
    sizes = (increments.nbytes, d.nbytes, peak_bytes() - increments.nbytes - d.nbytes)
    return [f"{SERIES:,} x {LENGTH:,}", duration(time), *(f"{size / 1e6:.0f} MB" for size in sizes)]


def main() -> None:
    # A child of the fork server starts with no peak of its own. A spawned one would inherit this process's.
    with get_context("forkserver").Pool(1) as pool:
        row = pool.apply(measure)
    print_table(
        ["series x increments", "time", "input", "result", "all else at the peak, Python included"], [row]
    )

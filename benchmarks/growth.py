"""What ten times the series, and ten times the length, cost."""

import math
from functools import partial

from benchmarks.measuring import duration, noise, print_table, timed
from covclust import pairwise_dissimilarity

SIZES = [(300, 304), (3_000, 304), (300, 3_040)]


def main() -> None:
    times = [timed(partial(pairwise_dissimilarity, noise(*size)))[0] for size in SIZES]
    terms = [math.comb(series, 2) * length * int(math.log(length)) for series, length in SIZES]
    print_table(
        ["series x increments", "time", "growth in time", "growth in terms of the sum"],
        (
            [f"{series:,} x {length:,}", duration(time), f"{time / times[0]:.0f}", f"{count / terms[0]:.0f}"]
            for (series, length), time, count in zip(SIZES, times, terms, strict=True)
        ),
    )

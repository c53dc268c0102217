"""What missing values and the other measures cost, beside the paper's measure on a complete panel."""

from functools import partial

import numpy as np

from benchmarks.measuring import duration, noise, print_table, timed
from covclust import pairwise_dissimilarity

SERIES, LENGTH = 1_000, 304


def main() -> None:
    complete = noise(SERIES, LENGTH)
    late = np.arange(LENGTH)[:, None] < np.arange(SERIES) % 100
    scattered = np.random.default_rng(0).random(complete.shape) < 0.02
    cases = [
        ("complete", complete, "paper"),
        ("100 different starts", np.where(late, np.nan, complete), "paper"),
        ("100 different ends", np.where(late[::-1], np.nan, complete), "paper"),
        ("2% missing at random", np.where(scattered, np.nan, complete), "paper"),
        *(
            ("complete", complete, name)
            for name in ("plain", "matlab", "log-euclidean", "volatility", "correlation")
        ),
    ]
    times = [timed(partial(pairwise_dissimilarity, x, measure), 1)[0] for _, x, measure in cases]
    print_table(
        [f"{SERIES:,} x {LENGTH}", "measure", "time", "over the first row"],
        (
            [label, f"`{measure}`", duration(time), f"{time / times[0]:.1f}"]
            for (label, _, measure), time in zip(cases, times, strict=True)
        ),
    )

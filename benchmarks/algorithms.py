"""The clustering algorithms, through the public functions and so with their input checks."""

from functools import partial

import numpy as np

from benchmarks.measuring import duration, noise, print_table, timed
from covclust import cluster_medoids, cluster_offline, cluster_online, pairwise_dissimilarity


def main() -> None:
    d = pairwise_dissimilarity(noise(2_000, 304))
    places = np.arange(2_000.0)  # Each newcomer lies beyond all before it, so it changes the centres.
    cases = [
        ("200 series, k = 5", d[:200, :200].copy(), 5),
        ("2,000 series, k = 5", d, 5),
        ("2,000 series, k = 30", d, 30),
        ("2,000 points in order along a line, k = 5", abs(places[:, None] - places), 5),
    ]
    functions = (cluster_offline, cluster_online, cluster_medoids)
    print_table(
        ["matrix", *(f"`{function.__name__}`" for function in functions)],
        (
            [label, *(duration(timed(partial(function, matrix, k), 0.3)[0]) for function in functions)]
            for label, matrix, k in cases
        ),
    )

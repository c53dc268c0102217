"""How often `count_clusters` is right, and how long it takes."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy.spatial.distance import cdist

from benchmarks.measuring import duration, print_table, timed
from covclust import count_clusters
from covclust.config.simulation import PAPER_CASES
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.simulation.conditions import increment_sampler

TRIALS = 20
#: The groups' h, by the number of groups.
H = {1: [0], 2: [-0.2, 0.2], 3: [-0.3, 0, 0.3], 5: [-0.4, -0.2, 0, 0.2, 0.4]}
SIZES = [(60,), (20, 20), (55, 5), (20, 20, 20), (30, 6, 30), (20,) * 5, (6, 10, 15, 25, 40)]
SETTINGS = [
    ("log-euclidean", "clean", 305),
    ("hurst", "volatility", 1000),
    ("hurst", "volatility", 305),
    ("hurst", "stable", 1000),
]
#: 60 points with no groups, but not Gaussian.
SHAPES: dict[str, Callable[[np.random.Generator], np.ndarray]] = {
    "Gaussian, 2 axes": lambda generator: generator.standard_normal((60, 2)),
    "uniform on a line": lambda generator: generator.random((60, 1)),
    "uniform on a square": lambda generator: generator.random((60, 2)),
    "Student's t with 3 degrees, 2 axes": lambda generator: generator.standard_t(3, (60, 2)),
}


def percent_right(sizes: Sequence[int], measure: str, condition: str, length: int, case: str) -> str:
    curves = [np.array(PAPER_CASES[case].along_path(h, length)) for h in H[len(sizes)]]
    samplers, right = [increment_sampler(curve, condition) for curve in curves], 0
    for trial in range(TRIALS):
        generator = np.random.default_rng([trial, list(PAPER_CASES).index(case), *sizes])
        increments = np.hstack([draw(size, generator) for draw, size in zip(samplers, sizes, strict=True)])
        right += count_clusters(dissimilarity_matrix(increments, measure), seed=trial).k == len(sizes)
    return f"{100 * right / TRIALS:.0f}"


def recovery(sizes: Sequence[int]) -> list[str]:
    cells = (" / ".join(percent_right(sizes, *setting, case) for case in PAPER_CASES) for setting in SETTINGS)
    return [", ".join(map(str, sizes)), *cells]


def percent_without_groups(shape: str) -> list[str]:
    clouds = (SHAPES[shape](np.random.default_rng(trial)) for trial in range(1, 1 + 2 * TRIALS))
    return [shape, f"{100 * np.mean([count_clusters(cdist(cloud, cloud)).k == 1 for cloud in clouds]):.0f}"]


def speed(series: int, groups: int) -> list[object]:
    points = np.random.default_rng(1).standard_normal((series, 4))
    points[:, 0] += 12 * (np.arange(series) % groups)
    seconds, count = timed(partial(count_clusters, cdist(points, points)), 0)
    return [f"{series:,}", groups, count.k, duration(seconds)]


def main() -> None:
    header = [f"`{measure}`, `{condition}`, {length:,}" for measure, condition, length in SETTINGS]
    print_table(["paths in each group", *header], map(recovery, SIZES))
    print()
    print_table(["60 points without groups", "percent answered 1"], map(percent_without_groups, SHAPES))
    print()
    print_table(
        ["series", "groups", "found", "time"], (speed(*size) for size in [(47, 2), (2000, 1), (2000, 8)])
    )

"""Speed and accuracy on the paper's two simulated cases, beside what a user would otherwise pick."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy.cluster.vq import kmeans, vq

from benchmarks.measuring import duration, print_table, timed
from covclust import cluster_medoids, cluster_offline, misclassification_rate, simulate_mbm
from covclust.config.simulation import Simulation
from covclust.core.dissimilarity import dissimilarity_matrix

DESIGN = Simulation()
K = len(DESIGN.h)
REPETITIONS = 10
STEPS = (35, 100)

Method = Callable[[np.ndarray], np.ndarray]


def ours(measure: str, algorithm: Callable[..., np.ndarray], window: int | None = None) -> Method:
    # The paths keep the paper's unit, of which `pairwise_dissimilarity` would warn each time.
    return lambda x: algorithm(dissimilarity_matrix(x, measure, window=window), K)


def dtw_medoids(x: np.ndarray) -> np.ndarray:
    from dtaidistance import dtw

    return cluster_medoids(dtw.distance_matrix_fast(np.ascontiguousarray(x.T)), K)


def catch22_kmeans(x: np.ndarray, with_scale: bool = False) -> np.ndarray:
    """catch22 ignores a series' scale, which tells much about H. catch24 adds the mean and the scale."""
    from pycatch22 import catch22_all

    features = np.array([catch22_all(series.tolist(), catch24=with_scale)["values"] for series in x.T])
    features = features[:, features.std(axis=0) > 0]
    features = (features - features.mean(axis=0)) / features.std(axis=0)
    return vq(features, kmeans(features, K, iter=10, rng=0)[0])[0]


#: Name, whether it takes increments rather than paths, and the method.
METHODS: list[tuple[str, bool, Method]] = [
    ("`paper`, Algorithm 1", True, ours("paper", cluster_offline)),
    ("`paper`, medoids", True, ours("paper", cluster_medoids)),
    ("`paper`, windows of 10, medoids", True, ours("paper", cluster_medoids, window=10)),
    ("`matlab`, medoids", True, ours("matlab", cluster_medoids)),
    ("`log-euclidean`, medoids", True, ours("log-euclidean", cluster_medoids)),
    ("`volatility`, medoids", True, ours("volatility", cluster_medoids)),
    ("DTW of paths, medoids", False, dtw_medoids),
    ("DTW of increments, medoids", True, dtw_medoids),
    ("catch22 of paths, k-means", False, catch22_kmeans),
    ("catch22 of increments, k-means", True, catch22_kmeans),
    ("catch24 of increments, k-means", True, partial(catch22_kmeans, with_scale=True)),
]


def sample(case: str, generator: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The offline dataset in shuffled order, and its groups."""
    hursts = [DESIGN.cases[case].along_path(h, DESIGN.length) for h in DESIGN.h]
    paths = np.hstack([simulate_mbm(hurst, DESIGN.paths_per_group, seed=generator) for hurst in hursts])
    order = generator.permutation(paths.shape[1])
    return paths[:, order], order // DESIGN.paths_per_group


def score(
    method: Method, differenced: bool, samples: list[tuple[np.ndarray, np.ndarray]], t: int
) -> tuple[str, float]:
    """The mean rate with its standard error, and the least time."""
    rates, times = [], []
    for paths, groups in samples:
        seen = np.diff(paths[: DESIGN.length_at(t)], n=int(differenced), axis=0)
        time, labels = timed(partial(method, seen), 0)
        rates.append(100 * misclassification_rate(labels, groups))
        times.append(time)
    return f"{np.mean(rates):.0f} ± {np.std(rates, ddof=1) / len(rates) ** 0.5:.0f}", min(times)


def main() -> None:
    if not (find_spec("dtaidistance") and find_spec("pycatch22")):
        print("Skipped. To include it: pip install -e '.[bench]'")
        return
    generator = np.random.default_rng(0)
    samples = {case: [sample(case, generator) for _ in range(REPETITIONS)] for case in DESIGN.cases}
    cells = [(case, t) for t in STEPS for case in DESIGN.cases]

    def row(name: str, differenced: bool, method: Method) -> list[str]:
        scores = [score(method, differenced, samples[case], t) for case, t in cells]
        return [name, *(rate for rate, _ in scores), duration(scores[-1][1])]

    header = ["% misclassified", *(f"{case}, t = {t}" for case, t in cells), f"time at t = {STEPS[-1]}"]
    print_table(header, (row(*method) for method in METHODS))

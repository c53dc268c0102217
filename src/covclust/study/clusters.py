"""A dataset's dissimilarities and clusters, under a study's method."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from covclust.config.fields import ClusterCount
from covclust.config.method import Method
from covclust.core.choices import Algorithm
from covclust.core.clustering import cluster, variant_for
from covclust.core.counting import count_clusters
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.errors import InputError
from covclust.core.measures import TOLERANCE
from covclust.core.scaling import classical_scaling
from covclust.inference.sensitivity import Clusterer


def dissimilarities(
    increments: pd.DataFrame | np.ndarray,
    method: Method,
    threads: int | None = 1,
    tolerance: float = TOLERANCE,
) -> np.ndarray:
    named = isinstance(increments, pd.DataFrame)
    values, names = np.asarray(increments), list(increments) if named else None
    if method.align == "starts":
        values = np.take_along_axis(values, np.argsort(np.isnan(values), axis=0, kind="stable"), axis=0)
    return dissimilarity_matrix(
        values,
        method.measure,
        window=method.window,
        windows=method.windows,
        threads=threads,
        names=names,
        tolerance=tolerance,
    )


def why_left_out(reasons: Mapping[str, str], markets: Collection[str]) -> str:
    """One line on those of `markets` that a measure leaves out."""
    return "; ".join(f"{market} is left out: {why}" for market, why in reasons.items() if market in markets)


def labels_of(d: np.ndarray, k: int, algorithm: Algorithm, lengths: np.ndarray, method: Method) -> np.ndarray:
    return cluster(d, k, algorithm, lengths=lengths, beta=method.beta, variant=variant_for(method.measure))


def clusterer(algorithm: Algorithm, k: int, method: Method) -> Clusterer:
    return lambda d, lengths: labels_of(d, k, algorithm, lengths, method)


def cluster_count(asked: ClusterCount | None, d: np.ndarray) -> int:
    """The number of clusters of a study with no ground truth."""
    if not isinstance(asked, int):
        return count_clusters(d).k
    if asked > len(d):
        raise InputError(f"{len(d)} markets cannot form {asked} clusters. Lower `clusters` in the config.")
    return asked


def assignments(d: np.ndarray, lengths: pd.Series, kappas: Mapping[str, int], method: Method) -> pd.DataFrame:
    """Each market's cluster, for each algorithm and each truth's kappa. `lengths` is indexed by market."""
    rows = [
        (algorithm, truth, market, label)
        for algorithm in method.algorithms
        for truth, kappa in kappas.items()
        for market, label in zip(
            lengths.index, labels_of(d, kappa, algorithm, lengths.to_numpy(), method), strict=True
        )
    ]
    return pd.DataFrame(rows, columns=["algorithm", "truth", "market", "cluster"])


def map_points(d: np.ndarray, names: list[str]) -> pd.DataFrame:
    """Two coordinates for each series, and the share of the spread that each axis carries."""
    points, shares = classical_scaling(d)
    x, y = points.T
    return pd.DataFrame({"market": names, "x": x, "y": y, "x_share": shares[0], "y_share": shares[1]})


def with_squared_beta(method: Method) -> Method:
    """The paper's other reading of beta, for the note under Table 2. It is empty where beta has no say."""
    matters = "online" in method.algorithms and method.beta != "squared" and method.measure != "matlab"
    return method.model_copy(update={"beta": "squared", "algorithms": ["online"] if matters else []})

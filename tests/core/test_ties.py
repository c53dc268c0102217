"""Neither the order of the series nor a processor's rounding decides a tie."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from covclust.core.clustering import cluster
from covclust.core.counting import count_clusters
from covclust.core.dissimilarity import dissimilarity_matrix


def series(seed, count=40):
    generator = np.random.default_rng(seed)
    return generator.normal(size=(300, count)) * generator.uniform(1, 5, count)


def together(labels):
    return labels[:, None] == labels


def tied_matrix(kind, generator):
    match kind:
        case "line":
            points = generator.random((24, 1))
        case "line and a far outlier":
            points = np.r_[generator.random((23, 1)), [[1e11]]]
        case "grid":  # Many equal distances, between series that are not alike.
            points = np.column_stack(np.divmod(generator.choice(63, 24, replace=False), 9)) / 10
    return cdist(points, points, "cityblock")


def with_other_rounding(d, generator):
    errors = generator.normal(0, 1e-15, d.shape)
    return d * (1 + errors + errors.T)


def test_reversed_columns_give_the_same_medoids():
    forward, backward = (
        cluster(dissimilarity_matrix(x, "volatility"), 4, "medoids") for x in (series(4), series(4)[:, ::-1])
    )
    assert np.array_equal(together(forward), together(backward[::-1]))


@pytest.mark.parametrize("algorithm", ["medoids", "ward"])
@pytest.mark.parametrize("kind", ["line", "line and a far outlier", "grid"])
def test_order_and_rounding_move_no_series(algorithm, kind):
    generator = np.random.default_rng(0)
    for k in [*range(2, 9)] * 10:
        d = tied_matrix(kind, generator)
        labels, order = cluster(d, k, algorithm), generator.permutation(len(d))
        rounded = with_other_rounding(d, generator)
        assert np.array_equal(cluster(rounded, k, algorithm), labels)
        shuffled = cluster(rounded[np.ix_(order, order)], k, algorithm)
        assert np.array_equal(together(shuffled), together(labels[order]))


@pytest.mark.parametrize(("count", "dimensions"), [(30, 1), (31, 1), (200, 5)])
def test_order_and_rounding_change_no_count(count, dimensions):
    generator = np.random.default_rng(0)
    points = generator.standard_t(20, (count, dimensions))
    d, order = cdist(points, points), generator.permutation(count)
    one, other = (
        count_clusters(d, 3),
        count_clusters(with_other_rounding(d, generator)[np.ix_(order, order)], 3),
    )
    assert one[:2] == other[:2]
    assert one.silhouettes == pytest.approx(other.silhouettes, abs=1e-12)


def test_duplicates_a_rounding_below_zero_leave_no_cluster_empty():
    places = np.repeat([0.0, 1, 3], 3)
    d = abs(places[:, None] - places) - 1e-16 * (1 - np.eye(9))
    assert [len(set(cluster(d, k, "medoids"))) for k in range(1, 10)] == list(range(1, 10))


def results_on_a_line():
    matrices = [dissimilarity_matrix(series(seed), "volatility") for seed in range(40)]
    algorithms = ("medoids", "ward", "offline", "online")
    return {
        "labels": [cluster(d, k, name).tolist() for d in matrices for k in (2, 4, 7) for name in algorithms],
        "counts": [list(count_clusters(d, 4)[:2]) for d in matrices[:3]],
    }


def test_another_processor_gives_the_same_clusters():
    """numba's generic processor fuses no multiplication, and NumPy is kept to its oldest instructions."""
    features = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    plainest = {"NUMBA_CPU_NAME": "generic", "NPY_DISABLE_CPU_FEATURES": " ".join(features)}
    program = "import json, core.test_ties as t; print(json.dumps(t.results_on_a_line()))"
    found = subprocess.check_output(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[1], env=os.environ | plainest
    )
    assert json.loads(found) == results_on_a_line()

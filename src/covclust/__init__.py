"""Cluster time series by the covariance structure of their increments.

The names in ``__all__`` are the whole public interface; the submodules are internal.
``SeriesClustering`` is among them if scikit-learn is installed.
"""

from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from covclust.core.errors import InputError

if TYPE_CHECKING:
    from covclust.api.estimator import SeriesClustering
    from covclust.api.functions import (
        cluster_medoids,
        cluster_offline,
        cluster_online,
        cluster_ward,
        count_clusters,
        misclassification_rate,
        pairwise_dissimilarity,
    )
    from covclust.api.hurst import estimate_hurst, local_hurst
    from covclust.api.questions import cluster_confidence, cluster_over_time, match_groups
    from covclust.reader.read import read_series
    from covclust.simulation.sampling import simulate_mbm
    from covclust.simulation.stable import simulate_lmsm

__version__ = "0.4.0"

__all__ = [
    "InputError",
    "cluster_confidence",
    "cluster_medoids",
    "cluster_offline",
    "cluster_online",
    "cluster_over_time",
    "cluster_ward",
    "count_clusters",
    "estimate_hurst",
    "local_hurst",
    "match_groups",
    "misclassification_rate",
    "pairwise_dissimilarity",
    "read_series",
    "simulate_lmsm",
    "simulate_mbm",
]

# `import *` and help() load every name in __all__, and must work without the extra.
with suppress(ImportError, ValueError):
    if find_spec("sklearn"):
        __all__ += ["SeriesClustering"]

_HOMES = {
    "SeriesClustering": "api.estimator",
    "cluster_confidence": "api.questions",
    "cluster_over_time": "api.questions",
    "estimate_hurst": "api.hurst",
    "local_hurst": "api.hurst",
    "match_groups": "api.questions",
    "read_series": "reader.read",
    "simulate_lmsm": "simulation.stable",
    "simulate_mbm": "simulation.sampling",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `covclust --help` and small jobs do not wait for numba and pandas.
    if name not in __all__ and name not in _HOMES:
        raise AttributeError(f"module 'covclust' has no attribute {name!r}")
    return getattr(import_module(f"covclust.{_HOMES.get(name, 'api.functions')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

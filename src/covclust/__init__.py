"""Cluster time series by the covariance structure of their increments.

The names in ``__all__`` are the whole public interface; the submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from covclust.core.errors import InputError

if TYPE_CHECKING:
    from covclust.api import (
        cluster_medoids,
        cluster_offline,
        cluster_online,
        misclassification_rate,
        pairwise_dissimilarity,
    )
    from covclust.reader.read import read_series
    from covclust.simulation.sampling import simulate_mbm

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "cluster_medoids",
    "cluster_offline",
    "cluster_online",
    "misclassification_rate",
    "pairwise_dissimilarity",
    "read_series",
    "simulate_mbm",
]

_HOMES = {"simulate_mbm": "covclust.simulation.sampling", "read_series": "covclust.reader.read"}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `covclust --help` and small jobs do not wait for numba and pandas.
    if name not in __all__:
        raise AttributeError(f"module 'covclust' has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, "covclust.api")), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

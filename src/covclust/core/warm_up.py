"""Compile every kernel ahead of use."""

from covclust.core import (
    baseline_measures,
    covariance_measures,
    dissimilarity,
    farthest_first,
    log_euclidean,
    medoids,
    norm_sums,
    panels,
)
from covclust.core.compiled import Kernel

_MODULES = (
    baseline_measures,
    covariance_measures,
    dissimilarity,
    farthest_first,
    log_euclidean,
    medoids,
    norm_sums,
    panels,
)


def compile_kernels() -> list[str]:
    """Fill numba's cache, so that later processes only have to read it. Returns the kernels' names."""
    kernels = {
        name: value
        for module in _MODULES
        for name, value in vars(module).items()
        if isinstance(value, Kernel)
    }
    for kernel in kernels.values():
        kernel.load()
    return sorted(kernels)

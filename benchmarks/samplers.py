"""The samplers' speed, and how far Wood-Chan's covariance is from the formula."""

from itertools import count

import numpy as np

from benchmarks.measuring import duration, print_table, timed
from covclust import simulate_mbm
from covclust.config.simulation import Simulation
from covclust.simulation import wood_chan
from covclust.simulation.covariance import mbm_covariance

SIZES = [("exact", 305), ("exact", 5_000), ("wood-chan", 305), ("wood-chan", 100_000)]


def errors(hurst: np.ndarray) -> list[str]:
    # The sampler is linear in its noise, so unit vectors give its covariance with no sampling error.
    paths = wood_chan.paths_from_noise(hurst, np.eye(wood_chan.noise_length(len(hurst))))
    found, true = paths.T @ paths, mbm_covariance(hurst)
    variances = [np.diff(np.diff(c, axis=0), axis=1).diagonal() for c in (found, true)]
    relative = max(variances[0] / variances[1] - 1, key=abs)
    return [f"{hurst.min():.1f} to {hurst.max():.1f}", f"{abs(found - true).max():.4f}", f"{relative:+z.2%}"]


def main() -> None:
    def seconds(method: str, length: int) -> float:
        # A new H each time, since the exact sampler keeps its factor for an H that it has just seen.
        functions = (np.linspace(0.1, 0.9 - 1e-9 * draw, length) for draw in count())
        return timed(lambda: simulate_mbm(next(functions), 1, method=method, seed=0), 0.5)[0]

    print_table(
        ["sampler", "points", "one path"],
        ([f"`{method}`", f"{length:,}", duration(seconds(method, length))] for method, length in SIZES),
    )
    print("\nWood-Chan's error against the covariance formula, at 305 points:\n")
    design = Simulation()
    print_table(
        ["case", "h", "H", "worst error in a covariance", "worst error in an increment's variance"],
        (
            [case, h, *errors(np.array(function.along_path(h, design.length)))]
            for case, function in design.cases.items()
            for h in design.h
        ),
    )

"""The hurst measure: its mistakes against a simpler estimate's, the error in H, its speed and its memory."""

import logging
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing import get_context

import numpy as np
from scipy.linalg import toeplitz
from scipy.spatial.distance import cdist

from benchmarks.measuring import duration, noise, print_table, timed
from benchmarks.memory import peak_bytes
from covclust import cluster_medoids, misclassification_rate, pairwise_dissimilarity
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.hurst.curves import local_hurst
from covclust.core.hurst.horizons import hurst_at
from covclust.simulation.conditions import increment_sampler

REPETITIONS = 100
TRUTH = np.repeat(np.arange(5), 20)

Shape = Callable[[np.ndarray], np.ndarray]
Spoil = Callable[[np.ndarray, np.random.Generator], np.ndarray]

#: H(u) = 0.5 + h g(u), for two functions g.
PAPER_SHAPES: tuple[Shape, Shape] = (lambda u: u, lambda u: np.sin(np.pi * u))
OTHER_SHAPES: tuple[Shape, Shape] = (lambda u: np.sin(2 * np.pi * u), lambda u: np.tanh(10 * (u - 0.5)))


def garch(x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    variances = np.ones((len(x) + 100, x.shape[1]))
    for row, shocks in enumerate(generator.standard_normal(variances[1:].shape)):
        variances[row + 1] = 0.03 + (0.15 * shocks**2 + 0.82) * variances[row]
    return x * np.sqrt(variances[100:])


def regimes(x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    return x * 5.0 ** ((generator.random(x.shape) < 1 / 50).cumsum(axis=0) % 2)


def outliers(x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    return x * np.where(generator.random(x.shape) < 0.01, 20, 1)


def drift(x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    return x + x.std(axis=0) * generator.uniform(-1, 1, x.shape[1])


def gaps(share: float, x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    return np.where(generator.random(x.shape) < share, np.nan, x)


def stale(share: float | np.ndarray, x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    """Some quotes repeat the last one, and the next catches up."""
    path = np.vstack([np.zeros(x.shape[1]), x.cumsum(axis=0)])
    fresh = np.where(generator.random(path.shape) < share, 0, np.arange(len(path))[:, None])
    return np.diff(np.take_along_axis(path, np.maximum.accumulate(fresh), axis=0), axis=0)


def unevenly_stale(x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    return stale(generator.uniform(0, 0.4, x.shape[1]), x, generator)


#: The condition, alpha, what is then done to the increments, and the shapes.
ROWS: dict[str, tuple[str, float, Spoil | None, tuple[Shape, Shape]]] = {
    "`clean` or `scale`": ("scale", 2, None, PAPER_SHAPES),
    "`volatility`": ("volatility", 2, None, PAPER_SHAPES),
    "`stable`, alpha = 1.5": ("stable", 1.5, None, PAPER_SHAPES),
    "`stable`, alpha = 1.8": ("stable", 1.8, None, PAPER_SHAPES),
    "`stable`, alpha = 1.1": ("stable", 1.1, None, PAPER_SHAPES),
    "a drift of up to one standard deviation": ("scale", 2, drift, PAPER_SHAPES),
    "GARCH(0.15, 0.82) volatility": ("scale", 2, garch, PAPER_SHAPES),
    "volatility that jumps fivefold, every 50 rows on average": ("scale", 2, regimes, PAPER_SHAPES),
    "`volatility`, 1% of increments 20 times too large": ("volatility", 2, outliers, PAPER_SHAPES),
    "`volatility`, H a full wave / a smooth step": ("volatility", 2, None, OTHER_SHAPES),
    "`volatility`, 2% missing": ("volatility", 2, partial(gaps, 0.02), PAPER_SHAPES),
    "`volatility`, 20% of quotes stale": ("volatility", 2, partial(stale, 0.2), PAPER_SHAPES),
    "`volatility`, 0 to 40% stale, by path": ("volatility", 2, unevenly_stale, PAPER_SHAPES),
}


def gaussian_blocks(x: np.ndarray) -> np.ndarray:
    """The simpler estimate: the angular Gaussian likelihood of every 16 increments, and the gap in H."""
    grid, lag = np.linspace(0.02, 0.98, 17), np.arange(16.0)
    # Gaps are closed up, and every series is cut to the shortest.
    x = np.take_along_axis(x, np.isnan(x).argsort(axis=0, kind="stable"), axis=0)
    x = x[~np.isnan(x).any(axis=1)]
    blocks = np.lib.stride_tricks.sliding_window_view(x.T, 16, axis=1).reshape(-1, 16)
    offsets = np.linspace(0, len(x) - 1, 24)[:, None] - np.arange(len(x) - 15) - 7.5
    weights, scores = np.exp(-0.5 * (offsets / (0.5 * len(x) ** 0.8)) ** 2), []
    for power in 2 * grid:
        root = np.linalg.cholesky(toeplitz((lag + 1) ** power - 2 * lag**power + abs(lag - 1) ** power))
        white = blocks @ np.linalg.inv(root / np.linalg.det(root) ** (1 / 16)).T
        scores.append(
            -np.log(np.einsum("ij,ij->i", white, white) + 1e-300).reshape(x.shape[1], -1) @ weights.T
        )
    best = np.argmax(scores, axis=0).clip(1, len(grid) - 2)
    low, middle, high = (np.choose(best + step, scores) for step in (-1, 0, 1))
    shift = ((high - low) / (2 * np.maximum(2 * middle - low - high, 1e-12))).clip(-1, 1)
    curves = grid[best] + shift * (grid[1] - grid[0])
    return cdist(curves, curves)


def datasets(row: str, shape: int, length: int) -> Iterator[np.ndarray]:
    condition, alpha, spoil, shapes = ROWS[row]
    g = shapes[shape](np.arange(1, length + 1) / length)
    samplers = [increment_sampler(0.5 + h * g, condition, alpha=alpha) for h in (-0.4, -0.2, 0, 0.2, 0.4)]
    for repetition in range(REPETITIONS):
        generator = np.random.default_rng([shape, length, repetition])
        increments = np.hstack([draw(20, generator) for draw in samplers])
        yield spoil(increments, generator) if spoil else increments


def mistakes(row: str) -> list[str]:
    def percent(measure: Callable[[np.ndarray], np.ndarray], shape: int, length: int) -> str:
        labels = (cluster_medoids(measure(x), 5) for x in datasets(row, shape, length))
        return f"{100 * np.mean([misclassification_rate(found, TRUTH) for found in labels]):.1f}"

    ours = partial(dissimilarity_matrix, measure="hurst")
    columns = [(gaussian_blocks, 305), (ours, 305), (ours, 1000)]
    return [row, *(" / ".join(percent(measure, shape, n) for shape in (0, 1)) for measure, n in columns)]


def errors(hurst: float) -> list[object]:
    generator = np.random.default_rng(0)
    x = increment_sampler(np.full(1001, hurst), "scale")(400, generator)
    heavy = increment_sampler(np.full(1001, hurst), "stable")(400, generator)
    estimates = map(hurst_at, [x[:173], x, stale(0.2, x, generator), heavy])
    return [hurst, *(f"{values.mean():.2f} ± {values.std():.2f}" for values in estimates)]


def linear_error() -> str:
    hurst = np.linspace(0.2, 0.8, 1000)
    x = increment_sampler(hurst, "volatility")(400, np.random.default_rng(0))
    squares = ((local_hurst(x) - hurst[1:, None]) ** 2).mean(axis=0)
    return (
        f"H from 0.2 to 0.8 on 1,000 values under `volatility`: the root mean square error is "
        f"{squares.mean() ** 0.5:.3f}, and {(squares < 0.05**2).mean():.0%} of paths are within 0.05."
    )


def speed(series: int, length: int, missing: float) -> list[str]:
    complete = noise(series, length)
    paper, _ = timed(partial(pairwise_dissimilarity, complete))
    ours, _ = timed(
        partial(pairwise_dissimilarity, gaps(missing, complete, np.random.default_rng(1)), "hurst")
    )
    return [f"{series:,} x {length:,}", f"{missing:.0%}", duration(ours), f"{ours / paper:.1f}"]


def memory() -> list[str]:
    seconds, _ = timed(partial(pairwise_dissimilarity, noise(5_000, 2_500), "hurst"), 0)
    return ["5,000 x 2,500", duration(seconds), f"{peak_bytes() / 1e6:.0f} MB"]


def main() -> None:
    logging.getLogger("covclust").setLevel(logging.ERROR)  # or each call names the means that it projects
    print_table(["paths", "Gaussian blocks, 305", "`hurst`, 305", "`hurst`, 1,000"], map(mistakes, ROWS))
    print()
    header = ["H", "173 increments", "1,000", "1,000, 20% stale", "1,000, alpha = 1.5"]
    print_table(header, map(errors, (0.1, 0.3, 0.5, 0.7, 0.9)))
    print(f"\n{linear_error()}\n")
    print_table(
        ["series x increments", "missing", "time", "over `paper` on complete series"],
        (speed(*size) for size in [(100, 304, 0), (1_000, 304, 0), (1_000, 304, 0.02)]),
    )
    print()
    with get_context("forkserver").Pool(1) as pool:  # As in memory.py.
        print_table(["series x increments", "time", "peak memory, all included"], [pool.apply(memory)])

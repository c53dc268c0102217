"""estimate_hurst with noise=True: its error, its intervals, its test for noise, and its speed."""

import time
from functools import partial

import numpy as np

from benchmarks.hurst import Spoil, gaps, garch, outliers, regimes, stale
from benchmarks.hurst_estimate import HURSTS, LEVEL, PATHS, fractional_noise, span, with_mean
from benchmarks.hurst_rivals import with_noise
from benchmarks.measuring import print_table
from covclust import estimate_hurst
from covclust.core.hurst.noise import estimate_through_noise

LONG_ROW = "No noise, 5,000 values"


def with_heavy_noise(x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    """As `with_noise`, from Student's t with 3 degrees of freedom, whose variance is 3."""
    return x + np.diff(generator.standard_t(3, (len(x) + 1, x.shape[1])), axis=0) / 2 / 3**0.5


#: What is done to fractional noise, in turn.
ROWS: dict[str, list[Spoil]] = {
    "Noise of half a step, and a drift": [with_noise, with_mean],
    "That noise, 5% missing": [with_noise, partial(gaps, 0.05)],
    "That noise, GARCH volatility": [with_noise, garch],
    "That noise, from Student's t(3)": [with_heavy_noise],
    "No noise": [with_mean],
    LONG_ROW: [],
    "No noise, 20% of quotes stale": [partial(stale, 0.2)],
    "No noise, GARCH volatility": [garch],
    "No noise, volatility that jumps fivefold": [regimes],
    "No noise, 1% of increments 20 times too large": [outliers],
}


def sample(row: str, seed: int, paths: int) -> np.ndarray:
    x = fractional_noise(HURSTS[seed], 5000 if row == LONG_ROW else 1000, paths, seed)
    generator = np.random.default_rng([seed, 1])
    for spoil in ROWS[row]:
        x = spoil(x, generator)
    return x


def calibration(row: str) -> list[str]:
    """Each figure at H = 0.1, and then over the other values of H."""
    cells = []
    for seed, hurst in enumerate(HURSTS):
        found = estimate_through_noise(sample(row, seed, PATHS), threads=None)
        covered = (found.low <= hurst) & (hurst <= found.high)
        cells.append(np.mean([(found.hurst - hurst) ** 2, covered, found.noise_p_value < LEVEL], axis=1))
    squares, *shares = np.transpose(cells)
    errors = f"{squares[0] ** 0.5:.3f} / {squares[1:].mean() ** 0.5:.3f}"
    return [row, errors, *(f"{100 * share[0]:.0f} / {span(share[1:])}" for share in shares)]


def slowdown(row: str) -> list[str]:
    x = np.hstack([sample(row, seed, 1000 // len(HURSTS)) for seed in range(len(HURSTS))])

    def seconds(noise: bool) -> float:
        start = time.process_time()
        estimate_hurst(x, noise=noise)
        return time.process_time() - start

    plain, allowing = np.min([[seconds(False), seconds(True)] for _ in range(3)], axis=0)
    return [row, f"{allowing / plain:.1f}"]


def main() -> None:
    print_table(["H = 0.1 / 0.3 to 0.9", "error", "% covered", "% called noisy"], map(calibration, ROWS))
    print()
    print_table(["1,000 series of 1,000", "processor time over the default's"], map(slowdown, list(ROWS)[:2]))

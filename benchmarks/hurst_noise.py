"""estimate_hurst with noise=True: its error, its intervals, its test for noise, and its speed."""

import os
import time
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from scipy.stats import false_discovery_control

from benchmarks.hurst import Spoil, gaps, garch, outliers, regimes, stale
from benchmarks.hurst_estimate import HURSTS, LEVEL, PATHS, fractional_noise, span, with_mean
from benchmarks.hurst_rivals import with_noise
from benchmarks.measuring import print_table
from benchmarks.panels import markets_in
from covclust import estimate_hurst, read_series
from covclust.core.hurst.noise import estimate_through_noise
from covclust.inference.bootstrap import block_rows, interval

LONG_ROW = "No noise, 5,000 values"
YEAR = 261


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


def markets(data: Path) -> Iterator[list[str]]:
    """The gap in H of emerging over developed markets, in the paper study's daily offline dataset."""
    prices = read_series(data / "yahoo/stock_indices.csv")
    returns = (100 * prices.mask(prices.diff() == 0).pct_change()).loc["2005-06":"2019-11"]
    sheet = markets_in(returns.columns[returns.loc["2005-06"].notna().any()])
    x, emerging = returns[sheet.index].to_numpy(), (sheet["development"] == "emerging").to_numpy()

    def gap(x: np.ndarray) -> float:
        hurst = estimate_through_noise(x, threads=None).hurst
        return hurst[emerging].mean() - hurst[~emerging].mean()

    generator = np.random.default_rng(0)
    se = np.std([gap(x[block_rows(len(x), YEAR, generator)]) for _ in range(100)], ddof=1)
    low, high = interval(gap(x), se, len(x) // YEAR)
    noisy = false_discovery_control(estimate_through_noise(x, threads=None).noise_p_value) < LEVEL
    yield [f"{len(sheet)} markets", f"{gap(x):.3f} ({low:.3f} to {high:.3f})", f"{noisy.sum()}"]


def main() -> None:
    warnings.filterwarnings("ignore", "H is near 0")
    print_table(["H = 0.1 / 0.3 to 0.9", "error", "% covered", "% called noisy"], map(calibration, ROWS))
    print(
        "\nWith noise of half a step, the targets are an error of at most 0.055 over all H, and 90% covered."
    )
    print("With none, they are 90% covered, and at most 8% called noisy.\n")
    print_table(["1,000 series of 1,000", "processor time over the default's"], map(slowdown, list(ROWS)[:2]))
    print("\nThe target is at most 5.\n")
    if folder := os.environ.get("COVCLUST_DATA"):
        print_table(["Daily indices", "emerging less developed", "called noisy"], markets(Path(folder)))

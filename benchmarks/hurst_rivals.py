"""estimate_hurst beside what users have now: R/S and DFA from NeuroKit2, and Whittle's estimator."""

from collections.abc import Callable
from functools import cache, partial
from importlib.util import find_spec

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import zeta

from benchmarks.hurst import Spoil, gaps, garch, outliers, regimes
from benchmarks.hurst_estimate import HURSTS, fractional_noise, with_mean
from benchmarks.measuring import duration, print_table, timed
from covclust.core.hurst.inference import estimate
from covclust.core.hurst.noise import estimate_through_noise

PATHS = 100

Estimator = Callable[[np.ndarray], np.ndarray]


def rescaled_range(series: np.ndarray) -> float:
    from neurokit2 import fractal_hurst

    return fractal_hurst(series)[0]


def detrended_fluctuation(series: np.ndarray) -> float:
    from neurokit2 import fractal_dfa

    return fractal_dfa(series)[0]


def whittle(series: np.ndarray) -> float:
    """Whittle's likelihood under the exact spectrum of fractional Gaussian noise, whatever its scale.

    PyPI's whittlehurst needs NumPy 1, so it cannot be installed beside covclust.
    """
    frequencies = np.arange(1, (len(series) + 1) // 2) / len(series)
    periodogram = abs(np.fft.rfft(series)[1 : len(frequencies) + 1]) ** 2

    def misfit(hurst: float) -> float:
        aliases = zeta(2 * hurst + 1, frequencies) + zeta(2 * hurst + 1, 1 - frequencies)
        spectrum = np.sin(np.pi * frequencies) ** 2 * aliases
        return np.log(np.mean(periodogram / spectrum)) + np.log(spectrum).mean()

    return minimize_scalar(misfit, bounds=(0.01, 0.99), method="bounded", options={"xatol": 1e-4}).x


def each(estimator: Callable[[np.ndarray], float]) -> Estimator:
    """These take one series, without gaps, so gaps are closed up."""
    return lambda x: np.array([estimator(series[~np.isnan(series)]) for series in x.T])


ESTIMATORS: dict[str, Estimator] = {
    "`estimate_hurst`": lambda x: estimate(x).hurst,
    "Whittle": each(whittle),
    "DFA": each(detrended_fluctuation),
    "R/S": each(rescaled_range),
}


def with_noise(x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    """The path is seen through errors as large as half a step."""
    return x + np.diff(generator.standard_normal((len(x) + 1, x.shape[1])), axis=0) / 2


ROWS: dict[str, tuple[Spoil, int]] = {
    "120 values": (with_mean, 120),
    "1,000": (with_mean, 1000),
    "1,000, GARCH volatility": (garch, 1000),
    "1,000, volatility that jumps fivefold": (regimes, 1000),
    "1,000, 1% of increments 20 times too large": (outliers, 1000),
    "1,000, 5% missing": (partial(gaps, 0.05), 1000),
    "1,000, the path seen through noise of half a step": (with_noise, 1000),
}


@cache
def sample(row: str) -> np.ndarray:
    spoil, length = ROWS[row]
    x = np.hstack([fractional_noise(hurst, length, PATHS, seed) for seed, hurst in enumerate(HURSTS)])
    return spoil(x, np.random.default_rng(0))


def error(row: str, estimator: Estimator) -> str:
    return f"{np.sqrt(np.mean((estimator(sample(row)) - np.repeat(HURSTS, PATHS)) ** 2)):.3f}"


def main() -> None:
    if not find_spec("neurokit2"):
        print("Skipped. To include it: pip install -e '.[bench]'")
        return
    rows = [[row, *(error(row, estimator) for estimator in ESTIMATORS.values())] for row in ROWS]
    allowing = error(list(ROWS)[-1], lambda x: estimate_through_noise(x).hurst)
    rows.append(["the same, with `noise=True`", allowing, *rows[-1][2:]])
    times = (timed(partial(estimator, sample("1,000")[:, :PATHS]))[0] for estimator in ESTIMATORS.values())
    rows.append(["time for a series of 1,000, on one core", *(duration(time / PATHS) for time in times)])
    print_table(["root mean square error", *ESTIMATORS], rows)

"""estimate_hurst and the scaling measure: bias, coverage, the tests' size and power, mistakes and speed."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.signal import lfilter

from benchmarks.hurst import Spoil, gaps, garch, outliers, stale
from benchmarks.measuring import duration, noise, print_table, timed
from covclust import (
    cluster_medoids,
    estimate_hurst,
    misclassification_rate,
    pairwise_dissimilarity,
    simulate_mbm,
)
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.hurst.horizons import HORIZONS, profiles
from covclust.core.hurst.inference import estimate, horizon_p_values, local_bands

HURSTS = (0.1, 0.3, 0.5, 0.7, 0.9)
PATHS = 1000
LEVEL = 0.05


def fractional_noise(hurst: float | np.ndarray, length: int, paths: int, seed: int = 0) -> np.ndarray:
    """Of about unit variance. It comes from another sampler than the one behind the tables of errors."""
    curve = np.broadcast_to(hurst, length + 1)
    x = np.diff(
        simulate_mbm(curve, paths, method="exact" if np.ndim(hurst) else "wood-chan", seed=seed), axis=0
    )
    return x / np.sqrt((x**2).mean())


def with_mean(x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    return x + generator.uniform(-10, 10, x.shape[1])


def whole_numbers(x: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    return np.round(4 * x)


#: What is done to the noise, its length, and the horizon.
ROWS: dict[str, tuple[Spoil, int, int]] = {
    "30 values": (with_mean, 30, 1),
    "120": (with_mean, 120, 1),
    "500": (with_mean, 500, 1),
    "5,000": (with_mean, 5000, 1),
    "1,024, horizon 16": (with_mean, 1024, 16),
    "120, GARCH(0.15, 0.82) volatility": (garch, 120, 1),
    "1,000, GARCH": (garch, 1000, 1),
    "5,000, GARCH": (garch, 5000, 1),
    "120, 5% missing": (partial(gaps, 0.05), 120, 1),
    "1,000, 5% missing": (partial(gaps, 0.05), 1000, 1),
    "2,000, 5% missing, horizon 4": (partial(gaps, 0.05), 2000, 4),
    "1,000, 20% missing": (partial(gaps, 0.2), 1000, 1),
    "1,000, 1% of increments 20 times too large": (outliers, 1000, 1),
    "1,000, rounded to a quarter of the standard deviation": (whole_numbers, 1000, 1),
    "1,000, 20% of quotes stale": (partial(stale, 0.2), 1000, 1),
}


def span(shares: np.ndarray) -> str:
    return f"{100 * shares.min():.0f} to {100 * shares.max():.0f}"


def calibration(row: str) -> list[str]:
    spoil, length, horizon = ROWS[row]
    cells = []
    for seed, hurst in enumerate(HURSTS):
        x = spoil(fractional_noise(hurst, length, PATHS, seed), np.random.default_rng([seed, 1]))
        found = estimate(x, horizon, threads=None)
        covered = (found.low <= hurst) & (hurst <= found.high)
        cells.append(
            np.mean([found.hurst - hurst, found.se, covered, found.constant_p_value < LEVEL], axis=1)
        )
    bias, se, coverage, size = np.transpose(cells)
    return [row, f"{max(bias, key=abs):+.3f}", f"{se[0]:.3f}", f"{se[2]:.3f}", span(coverage), span(size)]


def autoregression(coefficient: float, length: int, paths: int, generator: np.random.Generator) -> np.ndarray:
    return lfilter([1], [1, -coefficient], generator.standard_normal((length + 100, paths)), axis=0)[100:]


def changes() -> str:
    rising = estimate(fractional_noise(np.linspace(0.5, 0.9, 306), 305, PATHS)).constant_p_value < LEVEL
    false_alarms, covered = [], []
    for seed, hurst in enumerate(HURSTS):
        x = fractional_noise(hurst, 2000, PATHS, seed)
        _, low, high = local_bands(x[:, :200])
        false_alarms.append(np.mean(horizon_p_values(x) < LEVEL))
        covered.append(np.mean((low <= hurst) & (hurst <= high)))
    return (
        f"The test of constancy finds an H that rises from 0.5 to 0.9 over 305 values "
        f"{rising.mean():.0%} of the time. On 2,000 values with one H, the test across horizons rejects "
        f"{span(np.array(false_alarms))}%, and the local bands cover {span(np.array(covered))}%."
    )


def profile(name: str, x: np.ndarray) -> list[str]:
    rejected = np.mean(horizon_p_values(x) < LEVEL)
    return [name, *(f"{hurst:.2f}" for hurst in profiles(x).mean(axis=1)), f"{rejected:.0%}"]


def examples(length: int = 4000, paths: int = 200) -> dict[str, np.ndarray]:
    generator = np.random.default_rng(0)
    steps, errors = generator.standard_normal((2, length + 1, paths))
    means = generator.standard_normal((length + 1, 21, 20)).reshape(-1, 20).cumsum(axis=0)
    return {
        "Fractional noise, H = 0.65": fractional_noise(0.65, length, paths),
        "AR(1) with coefficient 0.2": autoregression(0.2, length, paths, generator),
        "A random walk seen through noise of 0.7 steps": steps[1:] + 0.7 * np.diff(errors, axis=0),
        "Changes in a random walk's monthly means": np.diff(means.reshape(-1, 21, 20).mean(axis=1), axis=0),
        "A random walk itself, and not its steps": steps[1:].cumsum(axis=0),
    }


def same_correlation(seed: int, length: int) -> np.ndarray:
    """20 series each of fractional noise, AR(1) and MA(1), all with a lag-1 correlation of 0.4."""
    generator = np.random.default_rng([seed, 1])
    shocks = generator.standard_normal((length + 1, 20))
    long_memory = fractional_noise((1 + np.log2(1.4)) / 2, length, 20, seed)
    return np.hstack([long_memory, autoregression(0.4, length, 20, generator), shocks[1:] + shocks[:-1] / 2])


def mistakes(measure: str) -> list[str]:
    def percent(length: int) -> str:
        matrices = (dissimilarity_matrix(same_correlation(seed, length), measure) for seed in range(30))
        rates = [misclassification_rate(cluster_medoids(d, 3), np.repeat(range(3), 20)) for d in matrices]
        return f"{100 * np.mean(rates):.1f} ± {100 * np.std(rates, ddof=1) / len(rates) ** 0.5:.1f}"

    return [f"`{measure}`", percent(1000), percent(4000)]


def speed() -> list[list[str]]:
    x = noise(1000, 2500)
    calls: dict[str, Callable[[], object]] = {
        "The `hurst` matrix": partial(pairwise_dissimilarity, x, "hurst"),
        "`estimate_hurst`": partial(estimate_hurst, x),
        "The `scaling` matrix": partial(pairwise_dissimilarity, x, "scaling"),
    }
    seconds = [timed(call, 3)[0] for call in calls.values()]
    return [
        [name, duration(time), f"{time / seconds[0]:.1f}"] for name, time in zip(calls, seconds, strict=True)
    ]


def main() -> None:
    header = [
        "fractional noise",
        "worst bias",
        "se at H = 0.1",
        "se at 0.5",
        "% covered",
        "% called changing",
    ]
    print_table(header, map(calibration, ROWS))
    print(f"\n{changes()}\n")
    header = ["4,000 values", *(f"horizon {horizon}" for horizon in HORIZONS), "said to change"]
    print_table(header, (profile(*example) for example in examples().items()))
    print()
    print_table(["% misclassified", "1,000 values", "4,000"], map(mistakes, ("hurst", "scaling")))
    print()
    print_table(["1,000 series of 2,500", "time", "over `hurst`"], speed())

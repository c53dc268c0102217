"""What a tolerance of 1e-4 saves, in processor time on one thread."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.baseline import baseline
from benchmarks.measuring import duration, noise, print_table
from covclust.core.clustering import cluster
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.core.kernels.covariance import covariance_matrix
from covclust.core.kernels.form import Form
from covclust.core.kernels.precision import SPENT, SPENT_ON_ROWS, Tail
from covclust.core.measures import Request

LOOSE = 1e-4
#: With so few rows kept, little is left but the running sums and the handling of the matrix.
FEWEST_ROWS = 8
SETTINGS = [("paper", None), ("matlab", None), ("paper", 5), ("paper", 10), ("paper", 23)]

matrix = partial(dissimilarity_matrix, threads=1)


def least_times(*calls: Callable[[], object], rounds: int) -> list[float]:
    """The calls take turns, so that a busy spell of the machine slows them all."""

    def seconds(call: Callable[[], object]) -> float:
        start = time.process_time()
        call()
        return time.process_time() - start

    return np.min([[seconds(call) for call in calls] for _ in range(rounds)], axis=0).tolist()


def daily() -> np.ndarray:
    x = noise(42, 3_775)
    return np.where(np.random.default_rng(1).random(x.shape) < 0.045, np.nan, x)


def large(name: str, x: np.ndarray) -> list[object]:
    request, tail = Request(range(x.shape[1]), threads=1), Tail(x, len(x))
    kept = tail.steps_for(SPENT_ON_ROWS * SPENT * LOOSE * tail.likely_mean)
    default, hasty, sums = least_times(
        partial(matrix, x),
        partial(matrix, x, tolerance=LOOSE),
        partial(covariance_matrix, x, request, Form("paper", None, None, 0, FEWEST_ROWS)),
        rounds=4,
    )
    exact, d, plain = matrix(x), matrix(x, tolerance=LOOSE), ""
    if not np.isnan(x).any():
        start = time.process_time()
        np.testing.assert_allclose(baseline(x, kept), d, rtol=0, atol=1e-5 * d.mean())
        plain = f"{(time.process_time() - start) / hasty:.0f}"
    error = abs(d - exact).max() / exact.mean()
    times = duration(default), duration(hasty), f"**{default / hasty:.1f}**"
    return [name, *times, kept, f"{error:.0e}", f"{hasty / sums:.1f}", plain]


def study_panels() -> dict[str, np.ndarray]:
    x, row = noise(47, 370), np.arange(370)[:, None]
    absent = np.r_[np.zeros(33), np.linspace(20, 230, 14)]
    return {
        "47 x 173": noise(47, 173),
        "47 x 370, 14 start late": np.where(row < absent, np.nan, x),
        "47 x 370, 14 end early": np.where(row[::-1] < absent, np.nan, x),
        "34 x 131": noise(34, 131),
        "36 x 143": noise(36, 143),
    }


def both(x: np.ndarray, measure: str, window: int | None = None) -> str:
    call = partial(matrix, x, measure, window=window)
    default, hasty = least_times(call, partial(call, tolerance=LOOSE), rounds=12)
    return f"{default * 1e3:.2f} / {hasty * 1e3:.2f}"


def main() -> None:
    panels = {
        "1,000 x 304": noise(1_000, 304),
        "500 x 2,500": noise(500, 2_500),
        "42 x 3,775, 4.5% missing": daily(),
    }
    header = ["series x increments", "default", "at 1e-4", "times faster", "rows kept", "error"]
    print_table(
        [*header, "over the running sums", "times the baseline's speed"],
        (large(*panel) for panel in panels.items()),
    )
    print()
    print_table(
        ["ms, default / at 1e-4", *(f"`{m}`" + (f", windows of {w}" if w else "") for m, w in SETTINGS)],
        ([name, *(both(x, *setting) for setting in SETTINGS)] for name, x in study_panels().items()),
    )
    print()
    measures, algorithms = ("hurst", "volatility", "correlation"), ("offline", "online", "medoids")
    calls = {f"`{measure}` on the 42 x 3,775": partial(matrix, daily(), measure) for measure in measures}
    d = matrix(noise(47, 173))
    calls |= {f"`{name}` on 47 series, k = 4": partial(cluster, d, 4, name) for name in algorithms}
    print_table(
        ["call", "time"], ([name, duration(*least_times(call, rounds=30))] for name, call in calls.items())
    )

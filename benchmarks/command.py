"""`covclust cluster` on very many short series, from start to exit, beside the first release."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import duration, noise, print_table
from benchmarks.released import RELEASE, ROOT, unpack_release

SERIES, MONTHS = 15_000, 30


def write_prices(path: Path, series: int) -> Path:
    dates = pd.date_range("2020-01-31", periods=MONTHS, freq="ME", name="date")
    prices = pd.DataFrame(100 * np.exp(noise(series, MONTHS).cumsum(axis=0) / 50), dates)
    prices.add_prefix("S").to_csv(path, float_format="%.4f")
    return path


def run(checkout: Path, file: Path) -> tuple[float, float, bytes]:
    """Wall-clock time, processor time and the labels."""
    command = [sys.executable, "-m", "covclust", "cluster", str(file), "-k", "3"]
    start, before = time.perf_counter(), sum(os.times()[2:4])
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    labels = subprocess.run(command, env=environment, capture_output=True, check=True).stdout
    return time.perf_counter() - start, sum(os.times()[2:4]) - before, labels


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small, large = write_prices(folder / "small.csv", 10), write_prices(folder / "large.csv", SERIES)
        checkouts = [unpack_release(folder), ROOT]
        for checkout in checkouts:
            run(checkout, small)  # Compiles the kernels.
        (*old, old_labels), (*new, new_labels) = (run(checkout, large) for checkout in checkouts)
    print_table(
        [f"`covclust cluster -k 3`, {SERIES:,} series of {MONTHS} months", RELEASE, "now", "ratio"],
        [
            [clock, duration(then), duration(now), f"{now / then:.2f}"]
            for clock, then, now in zip(["wall clock", "processor"], old, new, strict=True)
        ],
    )
    print(f"\nThe labels are {'the same' if old_labels == new_labels else 'NOT the same'}.")

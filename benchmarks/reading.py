"""Time `read_series` beside `pandas.read_csv`, which is told the file's dialect and guesses nothing."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import duration, print_table, timed
from covclust import read_series

SERIES = 1000
DAYS_A_YEAR = 261


def panel(years: int, series: int = SERIES) -> pd.DataFrame:
    """Daily prices with four decimals. A third of the series start late."""
    rng = np.random.default_rng(0)
    days = pd.bdate_range("1995-01-02", periods=years * DAYS_A_YEAR, name="date")
    prices = (100 * np.exp(rng.normal(0, 0.01, (len(days), series)).cumsum(axis=0))).round(4)
    prices[: len(days) // 4, ::3] = np.nan
    return pd.DataFrame(prices, days, [f"S{number}" for number in range(series)])


def measure(frame: pd.DataFrame, path: Path, **dialect: str) -> tuple[float, float]:
    """The seconds that we take, and that pandas takes."""
    frame.to_csv(path, **dialect)
    baseline = partial(pd.read_csv, path, index_col=0, parse_dates=True, **dialect)
    return timed(partial(read_series, path), 4)[0], timed(baseline, 2)[0]


def main() -> None:
    long = panel(30, SERIES // 5).melt(var_name="ticker", value_name="close", ignore_index=False).dropna()
    european = {"sep": ";", "decimal": ",", "date_format": "%d %b %Y"}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "prices.csv")
        short = measure(panel(3), path)
        full = measure(panel(30), path)
        cases = {
            "wide, 1,000 series, 3 years": short,
            "wide, 1,000 series, 30 years": full,
            "the same, with semicolons and decimal commas": measure(panel(30), path, **european),
            "the same, with 16 digits a number": measure(panel(30) / 3, path),
            f"long, 200 series, 30 years ({len(long):,} rows)": measure(long, path),
        }
    print_table(
        ["daily CSV", "`read_series`", "`pandas.read_csv`", "ratio"],
        ([case, *map(duration, times), f"{times[0] / times[1]:.1f}"] for case, times in cases.items()),
    )
    print(f"\nTen times the rows take {full[0] / short[0]:.1f} times as long.")

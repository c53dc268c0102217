"""Time `read_series` beside `pandas.read_csv`, which is told the file's dialect and guesses nothing."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measuring import duration, noise, print_table, timed
from covclust import read_series
from covclust.reader.options import ReadOptions
from covclust.reader.read import read_file

SERIES = 1000
DAYS_A_YEAR = 261


def panel(years: int, series: int = SERIES) -> pd.DataFrame:
    """Daily prices with four decimals. A third of the series start late."""
    rng = np.random.default_rng(0)
    days = pd.bdate_range("1995-01-02", periods=years * DAYS_A_YEAR, name="date")
    prices = (100 * np.exp(rng.normal(0, 0.01, (len(days), series)).cumsum(axis=0))).round(4)
    prices[: len(days) // 4, ::3] = np.nan
    return pd.DataFrame(prices, days, [f"S{number}" for number in range(series)])


def minutes(rows: int) -> pd.DataFrame:
    """One instrument's bars, with three decimals."""
    rng = np.random.default_rng(0)
    ticks = (100 * np.exp(rng.normal(0, 1e-4, 4 * rows).cumsum())).round(3).reshape(rows, 4)
    bars = {"open": ticks[:, 0], "high": ticks.max(axis=1), "low": ticks.min(axis=1), "close": ticks[:, -1]}
    return pd.DataFrame(bars, pd.date_range("2020-01-01", periods=rows, freq="min", name="time"))


def curves(count: int, length: int) -> pd.DataFrame:
    """A series to a row, after its class label, as in the UCR archive."""
    paths = np.random.default_rng(0).normal(size=(count, length)).cumsum(axis=1)
    return pd.DataFrame(paths.round(6), np.arange(count) % 3)


def measure_bare(frame: pd.DataFrame, path: Path) -> tuple[float, float]:
    """As `measure`, for a file with no header, in which pandas parses no dates."""
    frame.to_csv(path, header=False)
    return timed(partial(read_series, path), 4)[0], timed(partial(pd.read_csv, path, header=None), 2)[0]


def measure(frame: pd.DataFrame, path: Path, **dialect: str) -> tuple[float, float]:
    """The seconds that we take, and that pandas takes."""
    frame.to_csv(path, **dialect)
    baseline = partial(pd.read_csv, path, index_col=0, parse_dates=True, **dialect)
    return timed(partial(read_series, path), 4)[0], timed(baseline, 2)[0]


def measure_undated(rows: int, path: Path) -> tuple[float, float]:
    """As `measure`, for four series with no dates, which only the commands take."""
    pd.DataFrame(noise(4, rows).round(4), columns=list("ABCD")).to_csv(path, index=False)
    ours = partial(read_file, path, ReadOptions(), dates_required=False)
    return timed(ours, 4)[0], timed(partial(pd.read_csv, path), 2)[0]


def main() -> None:
    long = panel(30, SERIES // 5).melt(var_name="ticker", value_name="close", ignore_index=False).dropna()
    unix = minutes(2_000_000)
    unix.index = unix.index.as_unit("ms").astype("int64")
    european = {"sep": ";", "decimal": ",", "date_format": "%d %b %Y"}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "prices.csv")
        short = measure(panel(3), path)
        full = measure(panel(30), path)
        few, many = (measure(minutes(rows), path) for rows in (200_000, 2_000_000))
        undated = [measure_undated(rows, path) for rows in (100_000, 1_000_000)]
        cases = {
            "wide, 1,000 series, 3 years": short,
            "wide, 1,000 series, 30 years": full,
            "the same, with semicolons and decimal commas": measure(panel(30), path, **european),
            "the same, with 16 digits a number": measure(panel(30) / 3, path),
            f"long, 200 series, 30 years ({len(long):,} rows)": measure(long, path),
            "bars, 200,000 minutes": few,
            "bars, 2 million minutes": many,
            "the same, with Unix times and no header": measure_bare(unix, path),
            "no dates, 4 series, 100,000 rows": undated[0],
            "no dates, 4 series, 1 million rows": undated[1],
            "a series to a row, 2,000 of 1,000 values": measure_bare(curves(2000, 1000), path),
            "a series to a row, 9,000 of 96 values": measure_bare(curves(9000, 96), path),
        }
    print_table(
        ["CSV, daily unless it says so", "`read_series`", "`pandas.read_csv`", "ratio"],
        ([case, *map(duration, times), f"{times[0] / times[1]:.1f}"] for case, times in cases.items()),
    )
    daily, intraday = full[0] / short[0], many[0] / few[0]
    print(
        f"\nTen times the rows take {daily:.1f} times as long, {intraday:.1f} times for minutes, and "
        f"{undated[1][0] / undated[0][0]:.1f} times with no dates."
    )

"""`covclust hurst`: each series' H with its interval, and whether one H describes it."""

import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from covclust.cli import doubts
from covclust.cli.files import check_outputs, emit, save_picture, say
from covclust.cli.given import chosen_series, prepared_series
from covclust.core.errors import listing
from covclust.core.hurst.horizons import HORIZONS
from covclust.core.hurst.inference import estimate, horizon_p_values, local_bands
from covclust.report.spreadsheet import csv_text
from covclust.series.own_series import Prepared

#: Of the series said to change, at most about this share is named by chance.
_FALSE_DISCOVERIES = 0.05
#: In millions of values a smaller change of H is significant too, but means nothing.
_LEAST_CHANGE = 0.02
_MOST_NAMED, _MOST_DRAWN = 8, 12


def run(options: Namespace) -> None:
    check_outputs(options.files, options.out, picture=options.plot)
    prepared = prepared_series(chosen_series(options), None, options)
    path = prepared.path
    say(f"Estimating H from the {prepared.path_name}, {prepared.pace}: {len(path):,} rows.")

    tested = options.horizons if len(options.horizons) > 1 else sorted({*HORIZONS, *options.horizons})
    estimates = _estimates(path, sorted({1, *tested}))
    table = estimates[estimates["horizon"].isin(options.horizons)]
    for_a_person = not options.out and sys.stdout.isatty()
    emit(options.out, [csv_text(table, "%.3g") if for_a_person else csv_text(table)])

    profiles = estimates.dropna(subset="hurst")
    by_horizon = pd.Series(horizon_p_values(path.to_numpy(), tested), path.columns).dropna()
    over_time = profiles.groupby("series", sort=False)["constant_p_value"].first().dropna()
    say(
        *_without_estimate(table),
        *_about_horizons(by_horizon, profiles[profiles["horizon"].isin(tested)]),
        *_about_time(over_time),
        *doubts.about_range(path, options),
    )
    if options.plot and profiles.empty:
        say(f"No series has an H to draw, so {options.plot} was not written.")
    elif options.plot:
        _plot(prepared, profiles, pd.concat([over_time, by_horizon]), options)


def _estimates(path: pd.DataFrame, horizons: Sequence[int]) -> pd.DataFrame:
    """A row for each series and horizon, in the file's order."""
    values = path.to_numpy()
    parts = (
        pd.DataFrame({"series": path.columns, "horizon": h, **estimate(values, h, threads=None)._asdict()})
        for h in horizons
    )
    return pd.concat(parts).sort_index(kind="stable").reset_index(drop=True)


def _without_estimate(table: pd.DataFrame) -> Iterator[str]:
    for reason, rows in table[table["hurst"].isna()].groupby("reason", sort=False):
        yield f"No H for {listing(rows['series'].unique(), _MOST_NAMED)}: {reason}."


def _discoveries(p_values: pd.Series) -> pd.Index:
    """The series that fail a test by Benjamini and Hochberg's (1995) rule, the clearest case first."""
    ordered = p_values.sort_values(kind="stable")
    passes = ordered <= _FALSE_DISCOVERIES * np.arange(1, len(ordered) + 1) / len(ordered)
    return ordered.index[ordered <= ordered[passes].max()]


def _about_horizons(p_values: pd.Series, profiles: pd.DataFrame) -> Iterator[str]:
    by_series, changing = profiles.groupby("series"), _discoveries(p_values)
    ranges = by_series["hurst"].max() - by_series["hurst"].min()
    changing = changing[ranges[changing] >= _LEAST_CHANGE]
    if len(changing):
        cases = [f"{name} ({_clearest_change(by_series.get_group(name))})" for name in changing[:_MOST_NAMED]]
        yield (
            f"H changes with the horizon in {len(changing):,} of {len(p_values):,} series tested: "
            f"{listing([*cases, *changing[_MOST_NAMED:]], _MOST_NAMED)}. Short memory, noise and stale "
            "quotes do this, and then no one H describes a series. Long memory lasts to the long horizons, "
            "which --horizons lists and --plot draws."
        )
    elif len(p_values):
        yield f"The horizon makes no clear difference to H in the {len(p_values):,} series tested."
    elif len(profiles):
        yield "No series is long enough to compare its H at two horizons."


def _clearest_change(profile: pd.DataFrame) -> str:
    first = profile.iloc[0]
    other = profile.loc[((profile["hurst"] - first["hurst"]).abs() / profile["se"]).idxmax()]
    return f"{first['hurst']:.2f} at horizon {first['horizon']}, {other['hurst']:.2f} at {other['horizon']}"


def _about_time(p_values: pd.Series) -> Iterator[str]:
    changing = _discoveries(p_values)
    if len(changing):
        yield (
            f"H changes over time in {len(changing):,} of {len(p_values):,} series tested: "
            f"{listing(changing, _MOST_NAMED)}. The table gives an average, and --plot draws the course."
        )
    elif len(p_values):
        yield f"Time makes no clear difference to H in the {len(p_values):,} series tested."


def _plot(prepared: Prepared, profiles: pd.DataFrame, p_values: pd.Series, options: Namespace) -> None:
    from covclust.cli import hurst_picture  # matplotlib is slow to import

    names = pd.Index(profiles["series"].unique())
    least_steady = p_values.groupby(level=0).min().reindex(names).fillna(1).nsmallest(_MOST_DRAWN)
    path = prepared.path[names[names.isin(least_steady.index)]]
    bands = local_bands(path.to_numpy())
    save_picture(lambda: hurst_picture.draw(path, bands, profiles, prepared.path_name), options.plot)

"""`covclust hurst`: each series' H with its interval, and whether one H describes it."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import bdtrc

from covclust.api.hurst import ALL_NOISE
from covclust.cli import warnings
from covclust.cli.files import check_outputs, save_picture, say, write_table
from covclust.cli.inputs import chosen_series, prepared_series
from covclust.core.errors import listing
from covclust.core.hurst.horizons import HORIZONS
from covclust.core.hurst.inference import estimate, horizon_p_values, local_bands
from covclust.core.hurst.noise import estimate_through_noise, stale_quotes
from covclust.core.kernels.workers import available_cores
from covclust.core.progress import tracked
from covclust.series.own_series import Prepared

#: Of the series that a test names, at most about this share is named by chance.
_FALSE_DISCOVERIES = 0.05
#: In millions of values a smaller change of H is significant too, but means nothing.
_LEAST_CHANGE = 0.02
#: Holidays repeat about this share of daily quotes, which moves H by no more than that least change.
_HARMLESS_STALE = 0.05
_MOST_NAMED, _MOST_DRAWN = 8, 12
_VALUES_AT_ONCE = 500_000


def run(options: Namespace) -> None:
    check_outputs(options.files, options.out, picture=options.plot)
    prepared = prepared_series(chosen_series(options), None, options)
    path = prepared.path
    say(f"Estimating H from the {prepared.path_name}, {prepared.pace}: {len(path):,} rows.")

    tested = options.horizons if len(options.horizons) > 1 else sorted({*HORIZONS, *options.horizons})
    estimates, through_noise, by_horizon = _in_parts(path, tested, options.horizons if options.noise else [])
    table = through_noise if options.noise else estimates
    table = table[table["horizon"].isin(options.horizons)]
    for_a_person = not options.out and sys.stdout.isatty()
    write_table(options.out, table, "%.3g" if for_a_person else "%.10g")

    profiles = estimates.dropna(subset="hurst")
    over_time = profiles.groupby("series", sort=False)["constant_p_value"].first().dropna()
    plain, allowing = (rows[rows["horizon"] == 1].set_index("series") for rows in (profiles, through_noise))
    say(
        *_without_estimate(table),
        *_about_noise(plain["hurst"], allowing, allowed=options.noise),
        *_about_stale_quotes(path[plain.index], allowed=options.noise),
        *["The tests that follow, and --plot, make no allowance for noise."] * options.noise,
        *_about_horizons(by_horizon.dropna(), profiles[profiles["horizon"].isin(tested)]),
        *_about_time(over_time),
        *warnings.about_range(path.drop(columns=_noisy(plain["hurst"], allowing)), options),
    )
    if options.plot and profiles.empty:
        say(f"No series has an H to draw, so {options.plot} was not written.")
    elif options.plot:
        _plot(prepared, profiles, pd.concat([over_time, by_horizon.dropna()]), options)


def _in_parts(
    path: pd.DataFrame, tested: Sequence[int], with_noise: Sequence[int]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.Series]:
    """The plain estimates, those through noise, and the tests across horizons, with progress shown."""
    width = max(available_cores(), _VALUES_AT_ONCE // max(len(path), 1))
    plain, through_noise, by_horizon = [], [], []
    for first in tracked(range(0, path.shape[1], width), "Estimating H"):
        part = path.iloc[:, first : first + width]
        plain.append(_estimates(part, tested, estimate))
        through_noise.append(_estimates(part, with_noise, estimate_through_noise))
        by_horizon.append(pd.Series(horizon_p_values(part.to_numpy(), tested), part.columns))
    return (
        pd.concat(plain, ignore_index=True),
        pd.concat(through_noise, ignore_index=True),
        pd.concat(by_horizon),
    )


def _estimates(path: pd.DataFrame, horizons: Sequence[int], method: Callable[..., Any]) -> pd.DataFrame:
    """A row for each series, in the file's order, at these horizons and at 1."""
    values = path.to_numpy()
    parts = (
        pd.DataFrame({"series": path.columns, "horizon": h, **method(values, h, threads=None)._asdict()})
        for h in sorted({1, *horizons})
    )
    return pd.concat(parts).sort_index(kind="stable")


def _without_estimate(table: pd.DataFrame) -> Iterator[str]:
    for reason, rows in table[table["hurst"].isna()].groupby("reason", sort=False):
        yield f"No H for {listing(rows['series'].unique(), _MOST_NAMED)}: {reason}."


def _discoveries(p_values: pd.Series) -> pd.Index:
    """The series that fail a test by Benjamini and Hochberg's (1995) rule, the clearest case first."""
    ordered = p_values.sort_values(kind="stable")
    passes = ordered <= _FALSE_DISCOVERIES * np.arange(1, len(ordered) + 1) / len(ordered)
    return ordered.index[ordered <= ordered[passes].max()]


def _noisy(plain: pd.Series, through_noise: pd.DataFrame) -> pd.Index:
    noisy = _discoveries(through_noise["noise_p_value"].dropna())
    found = through_noise.loc[noisy]
    return noisy[(found["hurst"] - plain[noisy] >= _LEAST_CHANGE) & (found["noise_share"] < ALL_NOISE)]


def _about_noise(plain: pd.Series, through_noise: pd.DataFrame, *, allowed: bool) -> Iterator[str]:
    p_values, hurst = through_noise["noise_p_value"].dropna(), through_noise["hurst"]
    if len(noisy := _noisy(plain, through_noise)):
        cases = (f"{name} ({plain[name]:.2f}, or {hurst[name]:.2f} allowing for it)" for name in noisy)
        yield (
            f"Noise lowers H in {len(noisy):,} of {len(p_values):,} series tested: "
            f"{listing(cases, _MOST_NAMED)}. Bid-ask bounce and errors of measurement do this. "
            + ("The table allows for it." if allowed else "Give --noise to allow for it.")
        )
    elif allowed and len(p_values):
        yield (
            f"Noise makes no clear difference to H in the {len(p_values):,} series tested. "
            "If they have none, H is more precise without --noise."
        )


def _about_stale_quotes(path: pd.DataFrame, *, allowed: bool) -> Iterator[str]:
    counts, quotes = pd.Series(stale_quotes(path.to_numpy()).sum(axis=0), path.columns), path.count()
    stale = _discoveries(pd.Series(bdtrc(counts - 1, quotes, _HARMLESS_STALE), path.columns))
    if len(stale):
        cases = (f"{name} ({counts[name] / quotes[name]:.0%})" for name in stale)
        yield (
            f"Quotes are often stale in {len(stale):,} of {path.shape[1]:,} series tested: "
            f"{listing(cases, _MOST_NAMED)}. Repeated quotes pull a high H towards 0.5. "
            + ("The table takes them as gaps." if allowed else "Give --noise to take them as gaps.")
        )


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
    name = prepared.path_name + ", with no allowance for noise" * options.noise
    save_picture(lambda: hurst_picture.draw(path, bands, profiles, name), options.plot)

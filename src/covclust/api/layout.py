"""Tables whose labels show that they are the wrong way round, or hold several series in one column."""

from typing import Any

import pandas as pd

from covclust.api.warnings import warn
from covclust.core.errors import InputError

_DATES = ("date", "datetime", "datetime64", "period")
_TIMES_OF_DAY = ("time", "timedelta", "timedelta64")
#: Dates that were left as text: 2024-03, 2024Q1, 2024-03-31 or 31/03/2024, with or without a time.
_WRITTEN_DATE = r"([12]\d{3}(-\d\d|-?Q[1-4]|[-/.]\d\d?[-/.]\d\d?)|\d\d?[-/.]\d\d?[-/.][12]\d{3})([ T]\d.*)?"


def is_dated(labels: object) -> bool:
    """Whether these are a table's labels, and they or one of their levels are dates."""
    if isinstance(labels, pd.MultiIndex):
        return any(map(is_dated, labels.levels))
    if isinstance(labels, pd.CategoricalIndex):
        labels = labels.categories
    if not isinstance(labels, pd.Index) or labels.empty:
        return False
    if labels.inferred_type == "string":
        return bool(labels[[0, -1]].astype(str).str.fullmatch(_WRITTEN_DATE).all())
    return labels.dtype.kind == "M" or labels.inferred_type in _DATES


def check_time_runs_down(given: Any) -> None:
    """Refuse, or warn of, increments whose rows do not seem to be successive times."""
    if isinstance(given, list | tuple) and given and all(isinstance(one, pd.Series) for one in given):
        problem = "increments is a list of Series, and a list is read as rows, each of them one time."
        remedy = "To make each a series, pass pd.concat(increments, axis=1, sort=True)."
        if is_dated(given[0].index):
            raise InputError(f"{problem} {remedy}")
        if given[0].index.inferred_type != "string":  # A table's rows are labelled by the series' names.
            warn(f"{problem} {remedy}")
    if not isinstance(given, pd.DataFrame | pd.Series):
        return
    rows = given.index
    if isinstance(rows, pd.MultiIndex):
        _refuse_panel(rows)
    elif is_dated(rows) and rows.has_duplicates:
        warn(
            f"The date {rows[rows.duplicated()][0]} has several rows, which are taken as successive times. "
            "If they are of different series, pivot the table so that each has a column."
        )
    # A column for each day is right if the rows are the times of day.
    has_times = is_dated(rows) or rows.inferred_type in _TIMES_OF_DAY
    if given.ndim == 2 and given.shape[1] > 1 and is_dated(given.columns) and not has_times:
        warn(
            f"increments has dates along its columns, but a column is a series, so its {given.shape[1]:,} "
            "dates are taken for series. Pass increments.T."
        )


def check_dates_ascend(given: Any) -> None:
    rows: Any = getattr(given, "index", None)
    # Dates that were left as text need not sort as dates do.
    if is_dated(rows) and rows.inferred_type != "string" and not rows.is_monotonic_increasing:
        raise InputError("The dates of increments must run from old to new. Pass increments.sort_index().")


def _refuse_panel(rows: pd.MultiIndex) -> None:
    levels = [rows.get_level_values(level) for level in range(rows.nlevels)]
    dates = [level for level in levels if is_dated(level)]
    names = [
        place
        for place, level in enumerate(levels)
        if not is_dated(level) and level.inferred_type not in _TIMES_OF_DAY and level.nunique() > 1
    ]
    if names and dates and not any(level.is_unique and level.is_monotonic_increasing for level in dates):
        raise InputError(
            "increments is indexed by dates and by something else, such as tickers, so a column would pool "
            f"several series. Give each its own: pass increments.unstack({names}). If the rows are "
            "successive times after all, pass increments.reset_index(drop=True)."
        )

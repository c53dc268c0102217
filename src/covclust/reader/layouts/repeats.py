"""Deal with a date that is given more than once for a series."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from covclust.core.errors import InputError
from covclust.reader.layouts.remarks import counted
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading

# From a row's position and a column's name: which observation it is, and where it stands.
Describe = Callable[[int, str], tuple[str, str]]


def one_row_each(frame: pd.DataFrame, table: Table, cause: str, reading: Reading) -> pd.DataFrame:
    """`cause` says why dates repeat, if that is known."""

    def describe(position: int, name: str) -> tuple[str, str]:
        return f"{name} on {table.index[position]}", table.sheet.row_name(table.rows[position])

    def advise(one: int, other: int) -> str:
        times = (
            re.findall(r"\d+:[\d:]+", " ".join(table.sheet.row(row))) for row in table.rows[[one, other]]
        )
        if next(times) != next(times):
            return "The rows are times of day, so the close is last if the oldest is on top, else first."
        return cause or "If a column names the series, set `name_column`."

    return settle(frame, table.options.duplicates, describe, reading, advise)


def settle(
    frame: pd.DataFrame,
    keep: str | None,
    describe: Describe,
    reading: Reading,
    advise: Callable[[int, int], str],
) -> pd.DataFrame:
    """One row for each label of the index. Values that differ are refused, unless `keep` says which.

    `advise` gives a further remedy, from the positions of two rows that differ.
    """
    repeats = np.flatnonzero(frame.index.duplicated())
    if not len(repeats):
        return frame
    groups = frame.groupby(level=0)
    differs = groups.max() > groups.min()
    if not differs.any(axis=None):
        _, where = describe(repeats[0], frame.columns[0])
        reading.drop(f"Merged {counted(len(repeats), 'row')} that repeat a date and agree, from {where}.")
        return groups.first()

    row, column = np.argwhere(differs.to_numpy())[0]
    values = frame.iloc[:, column].to_numpy()
    given = np.flatnonzero((frame.index == differs.index[row]) & ~np.isnan(values))
    one, other = given[0], given[(values[given] != values[given[0]]).argmax()]
    (what, first), (_, second) = (describe(position, frame.columns[column]) for position in (one, other))
    clash = f"{what} is {values[one]} in {first} but {values[other]} in {second}"
    if keep is None:
        remedy = f"Delete one, or set the option `duplicates` to first or last. {advise(one, other)}"
        raise InputError(f"{clash}. {remedy.rstrip()}")
    reading.drop(f"Kept the {keep} value where {counted(len(repeats), 'row')} repeat a date: {clash}.")
    return groups.first() if keep == "first" else groups.last()

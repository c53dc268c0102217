"""The lines of audit.csv, and of the command's notes."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

WRONG_UNIT = "likely wrong unit"
EXCLUDED = "excluded in the config"


class Finding(NamedTuple):
    market: str
    finding: str
    start: str = ""
    end: str = ""
    detail: str = ""
    size: int = 0  # the count that the detail starts with, if it does


def findings_table(findings: Iterable[Finding]) -> pd.DataFrame:
    return pd.DataFrame(list(findings), columns=Finding._fields, dtype=str).drop(columns="size")


def label(row: object) -> str:
    """A time, day, month or row number as text. A week is called by its last day."""
    return str(row).removesuffix(" 00:00:00").split("/")[-1]


def runs(flags: pd.DataFrame, among: pd.DataFrame | None = None) -> np.ndarray:
    """The column, first row, last row and length of each stretch of flags. Only rows `among` break one."""
    column, row = np.nonzero(flags.to_numpy().T)
    place = row if among is None else among.to_numpy().cumsum(axis=0)[row, column]
    first = np.flatnonzero((np.diff(column, prepend=-1) != 0) | (np.diff(place, prepend=0) != 1))
    length = np.diff(first, append=len(row))
    return np.column_stack([column[first], row[first], row[first + length - 1], length])


def flagged(table: pd.DataFrame, stretches: np.ndarray, finding: str, detail: str) -> list[Finding]:
    """A finding for each row of (column, first row, last row, number). The number fills in the detail."""
    names, counted = list(table.columns), detail.startswith("{")
    dates = {row: label(table.index[row]) for row in np.unique(stretches[:, 1:3]).astype(int).tolist()}
    return [
        Finding(names[int(column)], finding, dates[first], dates[last], detail.format(n), n if counted else 0)
        for column, first, last, n in stretches.tolist()
    ]


def by_series(findings: list[Finding], names: pd.Index) -> list[Finding]:
    order = {name: position for position, name in enumerate(names)}
    return sorted(findings, key=lambda finding: order[finding.market])

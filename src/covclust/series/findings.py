"""The lines of audit.csv."""

from collections.abc import Iterable, Iterator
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


def findings_table(findings: Iterable[Finding]) -> pd.DataFrame:
    return pd.DataFrame(list(findings), columns=Finding._fields, dtype=str)


def runs(flags: np.ndarray) -> Iterator[tuple[int, int]]:
    """The first and last position of each stretch of true flags."""
    edges = np.diff(np.asarray(flags, dtype=np.int8), prepend=0, append=0)
    return zip(np.flatnonzero(edges == 1), np.flatnonzero(edges == -1) - 1, strict=True)


def between(series: pd.Series, first: int, last: int, finding: str, detail: str) -> Finding:
    """A finding about the rows `first` to `last` of a series, whether it has days, months or row numbers."""
    start, end = (str(series.index[row]).split(" ")[0] for row in (first, last))
    return Finding(str(series.name), finding, start, end, detail)

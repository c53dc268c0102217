"""What the reader hands back: the series, and an account of how it got them."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd


@dataclass(frozen=True)
class Dropped:
    """Something in a file that was not taken, or was repaired. `series` is "" if it concerns none."""

    series: str
    detail: str

    def __str__(self) -> str:
        return f"{self.series}: {self.detail}" if self.series else self.detail


@dataclass
class Reading:
    """Series, with what was understood, what was left out, and what else the file says about them."""

    series: pd.DataFrame = field(default_factory=pd.DataFrame)
    understood: list[str] = field(default_factory=list)
    dropped: list[Dropped] = field(default_factory=list)
    percent: set[str] = field(default_factory=set)
    other_names: dict[str, list[str]] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)

    def drop(self, detail: str, series: str = "") -> None:
        self.dropped.append(Dropped(series, detail))

"""What the reader hands back: the series, and an account of how it got them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from covclust.core.errors import listing

_FEW = 3  # so many notes of one kind are still given one by one
# What differs between notes of one kind: the example, the place, the count and its plural.
_PARTICULARS = re.compile(
    r"(, such as|, from|: row|: column) .*|column [A-Z]+|\d[\d,]*|s\b|(?<=^Joined )'.*'"
)


@dataclass(frozen=True)
class Note:
    """A line of the account. `series` is "" if it concerns none, and `file` is "" unless there are more."""

    series: str
    detail: str
    file: str = ""

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.series, self.file, self.detail)))


@dataclass
class Reading:
    """Series, with what was understood, what was left out, and what else the file says about them."""

    series: pd.DataFrame = field(default_factory=pd.DataFrame)
    listed: list[str] = field(default_factory=list)  # in the file's order, with those that hold no value
    understood: list[str] = field(default_factory=list)
    dropped: list[Note] = field(default_factory=list)  # not taken, or repaired
    warnings: list[Note] = field(default_factory=list)  # taken as it stands, though it looks wrong
    percent: set[str] = field(default_factory=set)
    other_names: dict[str, list[str]] = field(default_factory=dict)
    classes: dict[str, str] = field(default_factory=dict)  # each series' label, if the file gives them
    zones: set[tuple[object, float]] = field(default_factory=set)  # the days, with their offsets from UTC
    files: list[Path] = field(default_factory=list)
    sheet: str = ""  # of a workbook
    taken_field: str = ""  # such as Close, if the file has fields

    def drop(self, detail: str, series: str = "") -> None:
        self.dropped.append(Note(series, detail))

    def warn(self, detail: str, series: str = "") -> None:
        self.warnings.append(Note(series, detail))

    def rename(self, names: dict[str, str]) -> None:
        """Give each of the listed series its new name."""
        self.series, self.listed = self.series.rename(columns=names), [names[name] for name in self.listed]
        self.percent = {names[name] for name in self.percent}
        self.classes = {names[name]: label for name, label in self.classes.items() if name in names}
        self.other_names = {names[name]: own for name, own in self.other_names.items() if name in names}

    def account(self) -> list[str]:
        """What was understood and left out, for a person to read."""
        return condensed(Note("", line) for line in self.understood) + condensed(self.dropped)


def condensed(notes: Iterable[Note]) -> list[str]:
    """The notes as lines, with one line for a note that applies to many series or files."""
    kinds = defaultdict(list)
    for note in notes:
        detail = re.sub("'.*'", "", note.detail) if note.series else note.detail
        kinds[_PARTICULARS.sub("", detail)].append(note)
    lines: list[str] = []
    for first, *rest in kinds.values():
        if len(rest) < _FEW:
            lines += map(str, [first, *rest])
        else:
            names = listing(filter(None, (note.series or note.file for note in rest)), most=20)
            lines.append(f"{first} Likewise for {len(rest):,} more{': ' * bool(names)}{names}.")
    return lines

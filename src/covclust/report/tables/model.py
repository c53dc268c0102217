"""A table, free of any markup."""

from dataclasses import dataclass, field
from itertools import groupby


@dataclass(frozen=True)
class Panel:
    columns: list[tuple[str, str]]  # the heading that a column shares with its neighbours, and its own
    rows: list[list[str]]
    title: str = ""
    numeric_from: int | None = None  # the first of the columns that hold numbers
    muted: frozenset[int] = frozenset()  # rows that are there for comparison
    sideways: "Panel | None" = None  # the same with a row for each column, for a page that is too small

    @property
    def spans(self) -> list[tuple[str, int]]:
        """The shared headings with their widths, or nothing if there are none."""
        spans = [(top, len(list(run))) for top, run in groupby(top for top, _ in self.columns)]
        return spans if any(top for top, _ in spans) else []

    def is_numeric(self, column: int) -> bool:
        return self.numeric_from is not None and column >= self.numeric_from


@dataclass(frozen=True)
class Table:
    caption: str
    panels: list[Panel]
    notes: list[str] = field(default_factory=list)
    number: int | None = None  # in the paper

    @property
    def heading(self) -> str:
        return f"Table {self.number}. {self.caption}" if self.number else self.caption


def unshared(*headings: str) -> list[tuple[str, str]]:
    """Columns that share no heading with their neighbours."""
    return [("", heading) for heading in headings]

"""The file of `--groups`: any small table in which one column names the series, and another their groups."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from covclust.core.errors import InputError, counted, errors_about, listing, suggestion
from covclust.names.spelling import fold
from covclust.reader.grid import letters
from covclust.reader.rows import read_rows
from covclust.reader.values.words import MISSING

_MOST_BYTES = 20_000_000
#: A plain NA is a group like any other: North America.
_NO_GROUP = {*map(fold, MISSING), "#ref!", "#value!", "#name?"} - {"na"}


class Groups(NamedTuple):
    of: dict[str, str]
    notes: list[str]


class _Row(NamedTuple):
    number: int
    series: str
    cells: Sequence[str]


def read_groups(path: Path, series: Sequence[str], heading: str | None = None) -> Groups:
    """The group of each of `series` that has one. Rows that name no series are passed over."""
    if path.is_file() and path.stat().st_size > _MOST_BYTES:
        raise InputError(f"{path} is over {_MOST_BYTES // 10**6} MB. Give the list of groups, not the data.")
    # A name is taken as it is or, if that fits one series only, in any case and spacing.
    times = Counter(map(_key, series))
    called = {_key(name): name for name in series if times[_key(name)] == 1} | {name: name for name in series}

    def named(cell: str) -> str | None:
        return called.get(cell) or called.get(_key(cell))

    def count_named(cells: Sequence[str]) -> int:
        return len(set(map(named, cells)) - {None})

    try:
        grid, guessed = read_rows(path, count_named)
    except InputError as error:
        raise InputError(str(error).partition(" or, for a table,")[0].rstrip(".") + ".") from None
    with errors_about(path):
        columns = list(zip(*grid, strict=True))
        names = max(range(len(columns)), key=lambda column: count_named(columns[column]))
        if count_named(columns[names]) < 2:
            raise InputError(
                f"no column names the series, which are {listing(map(repr, series), 3)}. Give a row for "
                "each series, with its name as `covclust read` prints it, and its group."
            )
        numbered = enumerate(grid, start=1)
        rows = [_Row(number, name, cells) for number, cells in numbered if (name := named(cells[names]))]
        column = _column_of_groups(grid[: rows[0].number - 1], rows, names, heading)
        groups, notes = _groups(rows, column)

    sizes = Counter(groups.values()).most_common()
    found = listing(f"{group} ({size:,})" for group, size in sizes)
    code_page = f", as {guessed} text" if guessed else ""
    return Groups(
        groups, [f"Read the groups from column {letters(column)} of {path.name}{code_page}: {found}.", *notes]
    )


def _key(name: str) -> str:
    return fold(name).removeprefix("'")  # which our own tables put before a name that looks like a formula


def _column_of_groups(above: list[list[str]], rows: list[_Row], names: int, heading: str | None) -> int:
    others = [column for column in range(len(rows[0].cells)) if column != names]
    if heading:
        header = next((cells for cells in above if fold(heading) in (fold(cells[c]) for c in others)), None)
        choices = [column for column in others if header and fold(header[column]) == fold(heading)]
    else:
        # Groups are neither all the same nor, like row numbers or full names, all different.
        count = len({row.series for row in rows})
        choices = [c for c in others if 1 < len({fold(row.cells[c]) for row in rows}) < count]
    if len(choices) == 1:
        return choices[0]

    header = max(above, key=lambda cells: sum(map(bool, cells)), default=None)
    headings = [header[column] for column in choices or others if header and header[column]]
    if heading and not choices:
        raise InputError(
            f"no column is headed {heading!r}. {suggestion(heading, headings) if headings else ''}"
        )
    if not choices:
        raise InputError(
            f"beside the names in column {letters(names)}, no column puts the series in groups. Add one with "
            "at least 2 groups, and fewer groups than series."
        )
    remedy = f"Give --group-column with one of: {listing(headings)}."
    raise InputError(
        f"columns {listing(map(letters, choices))} could each hold the groups. "
        + (remedy if len(set(headings)) == len(choices) else "Give each its own heading, and --group-column.")
    )


def _groups(rows: list[_Row], column: int) -> tuple[dict[str, str], list[str]]:
    """Groups that differ only in case or spacing take their commonest spelling."""
    rows = [row for row in rows if fold(row.cells[column]) not in _NO_GROUP]
    spellings: dict[str, str] = {}
    notes = []
    for group, count in Counter(" ".join(row.cells[column].split()) for row in rows).most_common():
        if (usual := spellings.setdefault(fold(group), group)) != group:
            notes.append(f"Read the group {group!r} as {usual!r}, in {counted(count, 'row')}.")
    firsts: dict[str, _Row] = {}
    for row in rows:
        first = firsts.setdefault(row.series, row)
        if fold(first.cells[column]) != fold(row.cells[column]):
            raise InputError(
                f"rows {first.number} and {row.number} give {row.series!r} different groups. Keep one row."
            )
    return {name: spellings[fold(row.cells[column])] for name, row in firsts.items()}, notes

"""The markets sheet: a study's markets, their other names, and their groups under each ground truth."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from covclust.core.errors import InputError, listing, suggestion
from covclust.names.spelling import fold
from covclust.reader.rows import read_rows

MAX_MARKETS = 20_000
MAX_BYTES = 20_000_000

_CODE_COLUMNS = ("iso2", "iso3")
# What a failed formula leaves in a cell. A plain NA is a group like any other: North America.
_NO_VALUE = {"", "#n/a", "#ref!", "#value!", "#name?"}
# "Asia-Pacific." is "Asia Pacific", but the rating AA- is not AA.
_SPACING = re.compile(r" |(?<=[a-z])[-_](?=[a-z])|\.$")
# Accents among plain letters, as in Nestlé. Other scripts seldom look so when they are read as cp1252.
_WESTERN = re.compile(r"(?:[ -~’–]|(?<=[a-zA-Z])[À-ÿ]{1,2}(?![^ -~])|[À-ÿ](?=[a-z]))+")


@dataclass(frozen=True)
class MarketsSheet:
    """A markets sheet, checked."""

    markets: list[str]  # in row order, which is the order of the analysis
    groups: dict[str, dict[str, str]]  # truth -> market -> group
    names: dict[str, list[str]]  # market -> its name, ISO codes and aliases
    notes: list[str] = field(default_factory=list)  # what was repaired
    iso_codes: frozenset[str] = frozenset()  # the names that came from the iso2 and iso3 columns

    def called(self, name: str) -> list[str]:
        """The markets that go by `name`, in any case and spacing. A market's own name beats an alias."""
        return self._by_name.get(fold(name), [])

    def find(self, name: str) -> str:
        """The one market that goes by `name`."""
        found = self.called(name)
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"{name!r} names several markets of the markets sheet: {listing(found)}. Write one of those."
            )
        raise InputError(f"{name!r} is not in the markets sheet. {suggestion(name, self.markets)}")

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        by_alias = defaultdict(list)
        for market, names in self.names.items():
            for name in {fold(name) for name in names}:
                by_alias[name].append(market)
        return by_alias | {fold(market): [market] for market in self.markets}


@dataclass(frozen=True)
class _Row:
    number: int
    cells: dict[str, str]  # by folded heading

    @property
    def market(self) -> str:
        return self.cells["market"]


def read_sheet(path: str | Path, truths: Sequence[str], encoding: str | None = None) -> MarketsSheet:
    """Read a markets sheet that has a `market` column and one column for each of `truths`."""
    path, notes = Path(path), list[str]()
    if path.is_file() and path.stat().st_size > MAX_BYTES:
        raise InputError(
            f"{path} is over {MAX_BYTES // 10**6} MB, too large for a markets sheet. "
            "Point `markets` at the list of markets and their groups, not at the data."
        )
    rows = _drop_repeats(path, _read_table(path, truths, encoding, notes), notes)
    if not 2 <= len(rows) <= MAX_MARKETS:
        raise InputError(
            f"{path}: a markets sheet must list 2 to {MAX_MARKETS:,} markets, one a row under the header, "
            f"but this one lists {len(rows):,}."
        )
    return MarketsSheet(
        markets=[row.market for row in rows],
        groups={truth: _groups(path, rows, truth, notes) for truth in truths},
        names={row.market: _names(row) for row in rows},
        notes=notes,
        iso_codes=frozenset(code for row in rows for code in _codes(row)),
    )


def _read_table(path: Path, truths: Sequence[str], encoding: str | None, notes: list[str]) -> list[_Row]:
    """The rows under the header, with only the columns in use."""
    wanted = {"market", *map(fold, truths)}  # In a workbook, these tell the list from a cover sheet.
    try:
        grid, guessed = read_rows(path, lambda cells: len(wanted.intersection(map(fold, cells))), encoding)
    except InputError as error:
        message = str(error).replace("the option `encoding`", "the config's `markets_encoding`")
        raise InputError(message.replace(" or, for a table,", ", or")) from None
    accented = (cell for cells in grid for cell in cells if not cell.isascii()) if guessed else ()
    if example := next((c for c in accented if guessed != "cp1252" or not _WESTERN.fullmatch(c)), ""):
        notes.append(
            f"{path}: it is not UTF-8, and was read as {guessed}, which gives {example!r}. If that is "
            "garbled, set the config's `markets_encoding`."
        )
    trimmed = ([" ".join(cell.split()) for cell in cells] for cells in grid)
    lines = [(number, cells) for number, cells in enumerate(trimmed, start=1) if any(cells)]
    start = _header_index(path, lines, truths)
    header_number, header = lines[start]
    columns = _locate_columns(f"{path}, row {header_number}", header, truths)
    if start:
        notes.append(f"{path}: took row {header_number} as the header and skipped the text above it.")

    width = max(index for index, heading in enumerate(header) if heading) + 1
    rows = []
    for number, cells in lines[start + 1 :]:
        row = _Row(number, {name: cells[at] if at < len(cells) else "" for name, at in columns.items()})
        if list(map(fold, cells)) == list(map(fold, header)):
            notes.append(f"{path}, row {number}: skipped a repeat of the header.")
        elif any(cells[width:]):  # The cells before it may have slipped into the wrong columns.
            raise InputError(
                f"{path}, row {number}: {next(filter(None, cells[width:]))!r} stands under no heading. "
                "Give its column a heading or, if a name in this row holds the separator, put it in quotes."
            )
        elif fold(row.market) in _NO_VALUE:
            raise InputError(f"{path}, row {number}: the market has no name. Fill it in or delete the row.")
        else:
            rows.append(row)
    return rows


def _header_index(path: Path, lines: list[tuple[int, list[str]]], truths: Sequence[str]) -> int:
    """The first line with a `market` cell and the most truths, since a title may say "Market" too."""
    wanted = {fold(truth) for truth in truths}
    headings = [{fold(cell) for cell in cells} for _, cells in lines]
    candidates = [index for index, cells in enumerate(headings) if "market" in cells]
    if candidates:
        return max(candidates, key=lambda index: len(headings[index] & wanted))
    if not lines:
        raise InputError(f"{path} is empty. It needs the columns {listing(['market', *truths])}.")
    number, cells = lines[max(range(len(lines)), key=lambda index: len(headings[index] & wanted))]
    raise InputError(
        f"{path}: no column is headed 'market'. Row {number} has {listing(filter(None, cells))}. "
        "Write 'market' above the markets' names."
    )


def _locate_columns(place: str, header: list[str], truths: Sequence[str]) -> dict[str, int]:
    headings = ["aliases" if fold(heading) == "alias" else fold(heading) for heading in header]
    for truth in truths:
        if fold(truth) not in headings:
            others = [heading for heading in header if fold(heading) not in ("", "market")]
            raise InputError(
                f"{place}: there is no column for the ground truth {truth!r}. Add it, or change `truths` "
                f"in the config. {suggestion(truth, others) if others else ''}".strip()
            )
    used = [name for name in ("market", *map(fold, truths), *_CODE_COLUMNS, "aliases") if name in headings]
    for name in used:
        if headings.count(name) > 1:
            raise InputError(f"{place}: more than one column is headed {name!r}. Rename or delete one.")
    return {name: headings.index(name) for name in used}


def _drop_repeats(path: Path, rows: list[_Row], notes: list[str]) -> list[_Row]:
    firsts: dict[str, _Row] = {}
    for row in rows:
        first = firsts.setdefault(fold(row.market), row)
        if first is row:
            continue
        differing = [name for name, cell in row.cells.items() if fold(cell) != fold(first.cells[name])]
        if differing:
            raise InputError(
                f"{path}, rows {first.number} and {row.number}: {row.market!r} is listed twice, "
                f"with different {listing(differing)}. Keep one row."
            )
        notes.append(f"{path}, row {row.number}: skipped {row.market!r}, a repeat of row {first.number}.")
    return list(firsts.values())


def _groups(path: Path, rows: list[_Row], truth: str, notes: list[str]) -> dict[str, str]:
    """Each market's group. Groups that differ only in case or spacing take their commonest spelling."""
    written = {row.market: row.cells[fold(truth)] for row in rows}
    blank = [row for row in rows if fold(written[row.market]) in _NO_VALUE]
    if blank:
        others = f" (nor has {listing(row.market for row in blank[1:])})" if blank[1:] else ""
        raise InputError(
            f"{path}, row {blank[0].number}: {blank[0].market!r} has no {truth}{others}. "
            "Fill it in or delete the row."
        )

    commonest: dict[str, str] = {}
    respelled = {}
    for group, _ in Counter(written.values()).most_common():
        respelled[group] = commonest.setdefault(_SPACING.sub("", fold(group)), group)
        if respelled[group] != group:
            notes.append(f"{path}: read the {truth} {group!r} as {respelled[group]!r}.")
    return {market: respelled[group] for market, group in written.items()}


def _codes(row: _Row) -> list[str]:
    return [code for column in _CODE_COLUMNS if (code := row.cells.get(column))]


def _names(row: _Row) -> list[str]:
    aliases = (alias.strip() for alias in row.cells.get("aliases", "").split("|"))
    return list(dict.fromkeys([row.market, *_codes(row), *filter(None, aliases)]))

"""Work out which of the rows above a wide table holds its names, and which its fields."""

import re
from dataclasses import dataclass
from itertools import combinations

from covclust.reader.layouts import fields
from covclust.reader.layouts.table import Table
from covclust.reader.values import words
from covclust.reader.values.date_spelling import spelling
from covclust.reader.values.numbers import is_number

# A ticker with its market sector, as a terminal shows it. Any other lone cell above a table is a title.
_TICKER = re.compile(r"[A-Z0-9][^a-z]* (Index|Equity|Corp|Govt|Curncy|Comdty)")


@dataclass
class Header:
    """A name and a field for each column of the sheet, "" where it has none."""

    names: list[str]
    fields: list[str] | None
    rows: set[int]  # those that the names and fields came from
    others: list[list[str]]  # further rows that may name the series too, such as codes


def read_header(table: Table, columns: list[int], name_row: int | None) -> Header:
    """`columns` are those with numbers. `name_row` is given when side-by-side tables have shown it."""
    lines, tickers = _lines(table, columns, name_row)
    field_row = _field_row(table, lines, columns)
    found, unfit = None, set()
    if field_row is not None:
        found = lines.pop(field_row)
        lines = {row: _filled_right(cells) for row, cells in lines.items()}
        if len({found[column] for column in columns}) == len(columns):  # no field twice: one instrument
            shown = {row: {lines[row][column] for column in columns} for row in lines.keys() - tickers}
            unfit = {row for row, names in shown.items() if not _names_one(table, row, field_row, names)}

    def merit(row: int) -> tuple[int, ...]:
        label = words.fold(table.label(row))
        names = {lines[row][column] for column in columns} - {""}
        adjoins = _adjoins(table, row)
        chosen = row + 1 == table.options.header_row
        return chosen, len(names), row in tickers, adjoins, label in words.NAME, label in words.DATE, -row

    best = max(lines.keys() - unfit, key=merit, default=None)
    names = [""] * table.sheet.width if best is None else lines.pop(best)
    if found is None:
        names, found = _joined_fields(table, names, [names, *lines.values()], columns)
    others = [cells for row, cells in lines.items() if _may_name(table, row, cells, columns)]
    return Header(names, found, {row for row in (best, field_row) if row is not None}, others)


def clean(text: str) -> str:
    """A header cell as a name: on one line, and without the apostrophe that guards against formulas."""
    return words.composed(re.sub(r"\s*\n\s*|[\xa0\u202f]", " ", re.sub(r"^'(?=[=+\-@])", "", text)))


def _lines(table: Table, columns: list[int], name_row: int | None) -> tuple[dict[int, list[str]], set[int]]:
    """The header rows that could name the columns, and those of them that are known to hold tickers."""
    lines, tickers = {}, set()
    for row, cells in table.header.items():
        label = table.label(row)
        line = [
            "" if column == table.index_column or words.is_error(text) else clean(text)
            for column, text in enumerate(cells)
        ]
        texts = [line[column] for column in columns if line[column]]
        if row == name_row or all(map(_TICKER.fullmatch, texts or [label])):
            tickers.add(row)
            line = line if texts else [clean(label)] * len(line)
        elif not texts or (len(table.header) > 1 and all(map(_is_datum, texts)) and not _heads(table, row)):
            continue
        lines[row] = line
    return lines, tickers


def _is_datum(text: str) -> bool:
    return not text.isdecimal() and bool(is_number(text) or spelling(text))


def _heads(table: Table, row: int) -> bool:
    return row == max(table.header) and words.fold(table.label(row)) in words.DATE


def _adjoins(table: Table, row: int) -> bool:
    """Whether no blank row parts this one from the last row of the header."""
    return all(below in table.header for below in range(row, max(table.header)))


def _field_row(table: Table, lines: dict[int, list[str]], columns: list[int]) -> int | None:
    value = table.options.value
    if not value and table.options.layout == "wide" and len(lines) == 1:
        return None
    for row in reversed(lines):
        headers = [lines[row][column] for column in columns]
        # "Index Level: Price", above a blank row, describes the table and heads no column.
        if (
            fields.matching(headers, value)
            if value
            else (fields.are_fields(headers) and _adjoins(table, row))
        ):
            return row
    return None


def _names_one(table: Table, row: int, field_row: int, names: set[str]) -> bool:
    """Whether a row names a lone instrument, and does not give its currency, say."""
    label = words.fold(table.label(row))
    if label in words.NAME:
        return True
    below_dates = row > field_row and words.fold(table.label(field_row)) in words.DATE
    heads = not label or (label in words.DATE and row > field_row)
    return heads and _adjoins(table, row) and not below_dates and len(names) == 1


def _joined_fields(
    table: Table, names: list[str], lines: list[list[str]], columns: list[int]
) -> tuple[list[str], list[str] | None]:
    """With no row of known fields: split them off the names, or ask if two rows cross as a grid."""
    value = table.options.value
    if table.options.layout == "wide" and not value and len(lines) == 1:
        return names, None
    if parts := fields.split_headers([names[column] for column in columns], value):
        split_names, split_fields = list(names), [""] * len(names)
        for column, name, field in zip(columns, *parts, strict=True):
            split_names[column], split_fields[column] = name, field
        return split_names, split_fields
    levels = [[cells[column] for column in columns] for cells in map(_filled_right, lines)]
    if len(set(levels[0])) <= 2 * len(columns) / 3:
        for one, other in combinations(levels, 2):
            fewer, more = sorted((one, other), key=lambda level: len(set(level)))
            if len(set(zip(one, other, strict=True))) == len(columns):
                raise fields.no_field([*fewer, *more], value)
    if value:
        raise fields.no_field([text for level in levels for text in level], value)
    return names, None


def _may_name(table: Table, row: int, cells: list[str], columns: list[int]) -> bool:
    """Rows of codes do. A currency, which many series share, must not be matched to a market."""
    label = words.fold(table.label(row))
    if label in words.NAME:
        return True
    if not _adjoins(table, row) or re.search("curr|ccy|unit", label):
        return False
    texts = [cells[column] for column in columns if cells[column]]
    return label in words.DATE or len(set(texts)) > max(1, len(texts) / 2)


def _filled_right(cells: list[str]) -> list[str]:
    """A ticker often stands only above the first of its fields."""
    filled = list(cells)
    for column in range(1, len(filled)):
        filled[column] = filled[column] or filled[column - 1]
    return filled

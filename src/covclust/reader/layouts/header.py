"""Work out which of the rows above a wide table holds its names, and which its fields."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from covclust.core.errors import InputError, listing
from covclust.reader.layouts import dimensions, fields
from covclust.reader.layouts.survey import is_datum
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values import words

# A ticker with its market sector, as a terminal shows it. Any other lone cell above a table is a title.
_TICKER = re.compile(r"[A-Z0-9][^a-z]* (Index|Equity|Corp|Govt|Curncy|Comdty)")
# Words for the close that head other things too.
_EVERYDAY = ("last", "adjusted", "closing", "settle")
_QUOTED = re.compile("(?i)bid|ask|open|vol|ch(an)?g")  # fields that only a quoted instrument has


@dataclass
class Header:
    """A name and a field for each column of the sheet, "" where it has none."""

    names: list[str]
    fields: list[str] | None
    rows: set[int]  # those that the names and fields came from
    others: list[list[str]]  # further rows that may name the series too, such as codes


class _Merit(NamedTuple):
    """Why a row of the header may hold the names. An earlier line outweighs all later ones."""

    is_asked_for: bool  # by the option `header_row`
    names_of_taken: int  # how many of the columns that will be taken it tells apart
    is_no_indicator: bool  # its label is no word such as "Indicator" or "Unit"
    names_of_all: int  # how many it tells apart if those of other fields count too
    holds_tickers: bool
    adjoins_data: bool  # a title has a blank row below it
    is_labelled_as_names: bool  # by a word such as "Name" or "Ticker"
    heads_the_dates: bool  # its label is a word for "date"
    height: int  # vendors put names above codes


def read_header(table: Table, columns: list[int], name_row: int | None, reading: Reading) -> Header:
    """`columns` are those with numbers. `name_row` is given when side-by-side tables have shown it."""
    lines, tickers = _lines(table, columns, name_row)
    field_row = _field_row(table, lines, columns)
    found, unfit, taken = None, set(), columns
    if field_row is not None:
        found = _over_merged_cells(lines.pop(field_row), lines, columns)
        lines = {row: filled_right(cells) for row, cells in lines.items()}
        if len({found[column] for column in columns}) == len(columns):  # no field twice: one instrument
            shown = {row: {lines[row][column] for column in columns} for row in lines.keys() - tickers}
            unfit = {row for row, names in shown.items() if not _names_one(table, row, field_row, names)}
            if not (lines.keys() - unfit or table.options.value):
                _warn_of_fields(_at(found, columns), reading)
        field = fields.best_field(_at(found, columns), table.options.value)
        taken = [column for column in columns if found[column] == field] or columns

    def merit(row: int) -> _Merit:
        label = words.fold(table.label(row))
        return _Merit(
            is_asked_for=row + 1 == table.options.header_row,
            names_of_taken=len(set(_at(lines[row], taken)) - {""}),
            is_no_indicator=not words.is_indicator_label(label),
            names_of_all=len(set(_at(lines[row], columns)) - {""}),
            holds_tickers=row in tickers,
            adjoins_data=_adjoins(table, row),
            is_labelled_as_names=label in words.NAME,
            heads_the_dates=label in words.DATE,
            height=-row,
        )

    best = max(lines.keys() - unfit, key=merit, default=None)
    names = [""] * table.grid.width if best is None else lines.pop(best)
    if found is None and (table.options.value or lines or (best is not None and not table.is_wide)):
        names, found = _joined_fields(table, [names, *lines.values()], columns, reading)
    if best is not None and (field_row is not None or found is None):
        names = _one_name_each(table, {best: names} | lines, taken, reading)
    others = [cells for row, cells in lines.items() if _may_name(table, row, cells, columns)]
    if name_row is not None:  # above its own dates, a table may have a name as well as a ticker
        labels = (clean(table.label(row)) for row in table.header if row not in (best, field_row))
        others += [[label] * table.grid.width for label in labels if not words.is_header_word(label)]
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
        heads = row == max(table.header) and _is_dates_row(table, row)
        is_title = len(columns) > 1 and table.grid.lengths is not None and table.grid.lengths[row] == 1
        if row == name_row or all(map(_TICKER.fullmatch, texts or [label])):
            tickers.add(row)
            line = line if texts else [clean(label)] * len(line)
        elif is_title or not texts or (len(table.header) > 1 and all(map(is_datum, texts)) and not heads):
            continue
        lines[row] = line
    return lines, tickers


def _is_dates_row(table: Table, row: int) -> bool:
    return words.fold(table.label(row)) in words.DATE


def _adjoins(table: Table, row: int) -> bool:
    """Whether no blank row parts this one from the last row of the header."""
    return all(below in table.header for below in range(row, max(table.header)))


def _field_row(table: Table, lines: dict[int, list[str]], columns: list[int]) -> int | None:
    value = table.options.value
    if not value and table.is_wide and len(lines) == 1:
        return None
    for row in reversed(lines):
        cells = _over_merged_cells(lines[row], lines, columns)
        headers = _at(cells, columns)
        if value and fields.matching(headers, value):
            return row
        # "Index Level: Price", above a blank row, describes the table and heads no column.
        may_be = not value and fields.are_fields(headers) and _adjoins(table, row)
        if may_be and not _is_stray(table, row, headers, lines, columns):
            return row
    return None


def _is_stray(
    table: Table, row: int, headers: list[str], lines: dict[int, list[str]], columns: list[int]
) -> bool:
    """Whether a few words such as "Adjusted" are only parts of long headings, above a row of real names."""
    known = sum(map(words.is_field, headers))
    if known == 1 < len(headers) and table.is_wide:
        return True
    below = [len(set(_at(cells, columns)) - {""}) for other, cells in lines.items() if other > row]
    is_above_names = max(below, default=0) > 2 * len(columns) / 3
    return 2 * known <= len(headers) and is_above_names and not _is_dates_row(table, row)


def _warn_of_fields(headers: list[str], reading: Reading) -> None:
    """Date,Chile,Last or Date,Low,Mid,High is little proof that the columns are fields and not series."""
    known = [header for header in headers if words.is_field(header)]
    best = fields.best_field(known, None) or ""
    is_weak = best.lower() in ("mid", "value") and not any(map(_QUOTED.search, known))
    others = listing(repr(header) for header in headers if header and header != best)
    if not (others and best.isalpha() and (len(known) == 1 or is_weak)):
        return
    warning = f"{best!r} may be the close of one instrument, or one series beside {others}."
    if best.lower() in _EVERYDAY:
        raise InputError(f"{warning} Set the option `value` to take one column.{fields.KEEP_ALL}")
    reading.warn(f"{warning} It was taken as the close.{fields.KEEP_ALL}")


def _over_merged_cells(cells: list[str], lines: dict[int, list[str]], columns: list[int]) -> list[str]:
    """A field may stand only above the first of its tickers, which then come again under the next."""
    if all(cells[column] for column in columns):
        return cells
    filled = filled_right(cells)
    for other in lines.values():
        names = _at(other, columns)
        pairs = {(filled[column], other[column]) for column in columns}
        if all(names) and len(set(names)) <= 2 * len(pairs) / 3 and len(pairs) == len(columns):
            return filled
    return cells


def _names_one(table: Table, row: int, field_row: int, names: set[str]) -> bool:
    """Whether a row names a lone instrument, and does not give its currency, say."""
    label = words.fold(table.label(row))
    if label in words.NAME:
        return True
    below_dates = row > field_row and _is_dates_row(table, field_row)
    heads = not label or (label in words.DATE and row > field_row)
    return heads and _adjoins(table, row) and not below_dates and len(names) == 1


def _joined_fields(
    table: Table, lines: list[list[str]], columns: list[int], reading: Reading
) -> tuple[list[str], list[str] | None]:
    """With no row of known fields, they may be split off the names in the first of `lines`, or off codes."""
    value, names = table.options.value, lines[0]
    for cells in lines if value else [names]:
        if parts := fields.split_headers(_at(cells, columns), value):
            split_names, split_fields = list(names), [""] * len(names)
            for column, name, field in zip(columns, *parts, strict=True):
                split_names[column], split_fields[column] = name if cells is names else names[column], field
            return split_names, split_fields
    if value:
        offered = [cells for cells in lines if fields.are_fields(_at(cells, columns))] or lines
        raise fields.no_field([cells[column] for cells in offered for column in columns], value)
    mixed = (fields.mixed_fields(_at(cells, columns)) for cells in lines)
    if not table.options.layout and (choices := next(filter(None, mixed), None)):
        reading.warn(dimensions.mixed_indicators(choices, "fields of an instrument"))
    return names, None


def _one_name_each(
    table: Table, lines: dict[int, list[str]], taken: list[int], reading: Reading
) -> list[str]:
    """The names in the first of `lines`. Where they repeat for several indicators, ask which is wanted."""
    names = list(next(iter(lines.values())))
    own, *others = ((table.label(row), _at(filled_right(cells), taken)) for row, cells in lines.items())
    choices = dimensions.field_choices(own, others)
    if not table.options.value:
        if choices:
            raise fields.no_field(choices, None)
        dimensions.warn_of_indicators([own, *others], reading)
    elif choices:  # the option is spent, so the rest goes into the names
        for column, name in zip(taken, dimensions.told_apart(own, others), strict=True):
            names[column] = name
    return names


def _at(cells: list[str], columns: list[int]) -> list[str]:
    return [cells[column] for column in columns]


def _may_name(table: Table, row: int, cells: list[str], columns: list[int]) -> bool:
    """Rows of codes do. A currency, which many series share, must not be matched to a market."""
    label = words.fold(table.label(row))
    if label in words.NAME:
        return True
    if words.is_unit_label(label):
        return False
    texts = [cells[column] for column in columns if cells[column]]
    if not _adjoins(table, row):  # a title has one cell
        return len(set(texts)) > max(1, len(columns) / 2)
    is_above_only_column = len(columns) == 1 and not label
    return label in words.DATE or is_above_only_column or len(set(texts)) > max(1, len(texts) / 2)


def filled_right(cells: list[str]) -> list[str]:
    """A ticker often stands only above the first of its fields."""
    filled = list(cells)
    for column in range(1, len(filled)):
        filled[column] = filled[column] or filled[column - 1]
    return filled

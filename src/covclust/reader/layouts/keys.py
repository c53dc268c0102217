"""Find the columns that say which series each row of a long table belongs to."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from covclust.reader.layouts import fields
from covclust.reader.layouts.header import clean
from covclust.reader.layouts.roles import is_identifier, is_own_code
from covclust.reader.layouts.table import Table, find_column
from covclust.reader.reading import Reading
from covclust.reader.values import words

# A smaller share of repeated dates is a slip in a wide table, and no sign of a long one.
_MANY = 0.2


@dataclass(frozen=True)
class Key:
    """A column's distinct texts, and which of them each row of the table has."""

    column: int
    texts: list[str]
    codes: np.ndarray
    is_carried_down: bool = False


def key_of(table: Table, column: int) -> Key:
    encoded = table.cells(column).dictionary_encode()
    same, texts = pd.factorize(np.array(list(map(clean, encoded.dictionary.to_pylist())), object))
    return Key(column, texts.tolist(), same[encoded.indices.to_numpy()])


class _Merit(NamedTuple):
    """Why a column may name the series. An earlier line outweighs all later ones."""

    rows_told_apart: float  # their share, roughly
    is_headed_as_names: bool
    has_no_blank: bool
    brevity: int  # fewer names are better, since free text tells all rows apart
    is_text: bool


def find_keys(table: Table, labels: list[str], skip: int | None, reading: Reading) -> list[Key]:
    """The fewest columns that tell apart the rows of each date. Empty if the table is not long."""
    has_codes = any(words.is_name_label(text) or is_own_code(table, c, text) for c, text in enumerate(labels))
    if not (has_codes or table.columns_of("text") or table.grid.index_columns or table.options.name_column):
        return []
    # Markets close at their own times, so the days are tried first.
    keys, repeated = _keys(table, table.days, labels, skip)
    if table.has_times and repeated >= _MANY:
        keys = _keys(table, table.index, labels, skip)[0] or _interleaved(table)
    for place in (table.grid.column_name(key.column) for key in keys if key.is_carried_down):
        reading.drop(f"Carried each name in {place} down to the blanks below.")
    return keys


def _keys(table: Table, dates: np.ndarray, labels: list[str], skip: int | None) -> tuple[list[Key], float]:
    """The keys, and the share of rows that they leave with another's date and name."""
    options = table.options
    groups = pd.factorize(dates.astype(np.int64))[0]
    named = {c for c, kind in table.kinds.items() if kind != "empty" and words.is_name_label(labels[c])}
    stored = table.grid.index_columns.intersection(table.columns_of("numbers"))
    if table.has_times:  # a code that is new in most rows numbers the trades
        named = {
            c for c in named if table.kinds[c] == "text" or 2 * len(table.cells(c).unique()) <= len(dates) + 1
        }
    possible = {*table.columns_of("text"), *named, *stored} - {skip}
    candidates = [key_of(table, column) for column in sorted(possible)]
    permanent = [key for key in candidates if words.fold(labels[key.column]) in words.PERMANENT]
    if is_long := _repeated(groups) >= _MANY or options.layout == "long":
        candidates = [_filled_down(key) for key in candidates]

    def merit(key: Key) -> _Merit:
        share = 1 - round(_repeated(_within(groups, key)), 1)
        return _Merit(share, key.column in named, "" not in key.texts, -len(key.texts), _is_text(table, key))

    if options.name_column:
        usable = [_filled_down(key_of(table, find_column(table.grid, options.name_column, "name_column")))]
    elif is_long:
        usable = [key for key in candidates if key.column in named or _parts_rows(groups, key)]
    elif permanent or _has_evident_field(table, labels, named, candidates):
        usable = [key for key in candidates if key.column in named and _names_rows(table, key, labels)]
    else:
        usable = []

    keys: list[Key] = []
    while usable:
        best = max(usable, key=merit) if len(usable) > 1 else usable[0]
        if not (keys or options.name_column or options.duplicates):
            best = _finer(best, [key for key in usable if key.column in named], labels, groups)
        keys.append(best)
        groups = _within(groups, keys[-1])
        usable = [key for key in candidates if _parts_rows(groups, key)]
    if _repeated(groups) >= _MANY and not options.duplicates:
        # As a last resort, a code such as fund_id, if it leaves no date given twice.
        codes = (key_of(table, c) for c in table.columns_of("numbers") if is_own_code(table, c, labels[c]))
        keys += [key for key in codes if _parts_rows(groups, key) and not _repeated(_within(groups, key))][:1]
    return keys, _repeated(groups)


def _interleaved(table: Table) -> list[Key]:
    """Where sensors report at their own times, values jump from row to row, but not under one name."""
    for key in (key_of(table, column) for column in table.columns_of("text")):
        values = pd.Series(table.sizes(table.columns_of("numbers")[-1]))
        within, between = values.groupby(key.codes).diff().abs().mean(), values.diff().abs().mean()
        if 2 * len(key.texts) < len(values) and within < between / 3 and not table.options.layout:
            return [key]
    return []


def _is_text(table: Table, key: Key) -> bool:
    return table.kinds[key.column] == "text"


def _names_rows(table: Table, key: Key, labels: list[str]) -> bool:
    label = words.fold(labels[key.column])
    if label == "series" and key.texts == ["EQ"]:  # India's exchanges say so of every share
        return False
    return _is_text(table, key) or len(key.texts) == 1 or label in words.PERMANENT


def _has_evident_field(table: Table, labels: list[str], named: set[int], candidates: list[Key]) -> bool:
    """With each date once, a column of tickers counts only if the other columns are not series themselves."""
    numbers = [column for column in table.columns_of("numbers") if column not in named]
    headers = [labels[column] for column in numbers if not is_identifier(table, column, labels[column])]
    of_one_security = any(
        words.fold(labels[key.column]) in words.SECURITY and len(key.texts) == 1 and _is_text(table, key)
        for key in candidates
    )
    are_tenors = all(re.search(r"\d", header) for header in headers)
    is_chosen = len(headers) == 1 or bool(headers and table.options.value)
    return is_chosen or fields.are_fields(headers) or (of_one_security and not are_tenors)


def _finer(best: Key, named: list[Key], labels: list[str], groups: np.ndarray) -> Key:
    """Two securities may share a ticker or a company, at once or in turn. Then another column names them."""
    for key in named:
        if key is best or "" in key.texts or 2 * len(key.texts) > len(groups):
            continue
        if _within(best.codes.astype(np.int64), key).max() + 1 == len(best.texts):
            continue  # it tells nothing apart
        own, left = _repeated(_within(groups, key)), _repeated(_within(groups, best))
        is_permanent = [words.fold(labels[one.column]) in words.PERMANENT for one in (key, best)]
        if own == 0 < left or (own <= left and is_permanent == [True, False]):
            best = key
    return best


def _parts_rows(groups: np.ndarray, key: Key) -> bool:
    """Whether a column tells apart many rows of a group, and is neither free text nor the time of day."""
    repeated = _repeated(groups)
    if repeated < _MANY or 2 * len(key.texts) > len(groups) or re.match(r"\d\d?:\d\d", key.texts[0]):
        return False
    return _repeated(_within(groups, key)) < repeated - _MANY / 2


def _repeated(groups: np.ndarray) -> float:
    """The share of rows that repeat an earlier row's group."""
    return 1 - (int(groups.max()) + 1) / len(groups)


def _within(groups: np.ndarray, key: Key) -> np.ndarray:
    """The groups split further by a key, numbered from 0."""
    pairs = groups * len(key.texts) + key.codes
    if (size := int(pairs.max()) + 1) > 4 * len(pairs):
        return pd.factorize(pairs)[0]
    present = np.zeros(size, bool)  # much quicker than hashing, and a panel fills most of it
    present[pairs] = True
    return present.cumsum()[pairs] - 1


def _filled_down(key: Key) -> Key:
    """A spreadsheet may give each name just once, in a cell merged over its rows."""
    if "" not in key.texts[1:]:
        return key
    blank = key.texts.index("")
    given = key.codes != blank
    if given.sum() >= len(key.texts):
        return key
    return Key(key.column, [text for text in key.texts if text], given.cumsum() - 1, is_carried_down=True)

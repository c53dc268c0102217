"""Name the series of a long table from its keys."""

import re
import unicodedata
from collections import defaultdict

import numpy as np
import pandas as pd

from covclust.reader.layouts.header import clean
from covclust.reader.layouts.keys import Key
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values.words import is_name_label, is_unit_label


def series_of_rows(keys: list[Key], own_name: str, rows: int) -> tuple[np.ndarray, list[str]]:
    """Each row's series, and their names. With several keys, such as country and tenor, a name joins them."""
    if not keys:
        return np.zeros(rows, int), [own_name]
    codes, names = keys[0].codes, keys[0].texts
    for key in keys[1:]:
        codes, pairs = pd.factorize(codes * len(key.texts) + key.codes)
        parts = (divmod(pair, len(key.texts)) for pair in pairs.tolist())
        names = [f"{names[first]} {key.texts[second]}".strip() for first, second in parts]
    same, distinct = pd.factorize(np.array(names, object))
    return same[codes], distinct.tolist()


def one_spelling_each(
    table: Table, codes: np.ndarray, names: list[str], reading: Reading
) -> tuple[np.ndarray, list[str]]:
    """Names that differ only in case, spacing or typography are one series, unless they share a date."""
    alike = defaultdict(list)
    for code, name in enumerate(names):
        plain = unicodedata.normalize("NFKC", name).replace("’", "'").replace("–", "-")
        plain = re.sub(r"(?<=[a-z])\.$", "", plain)  # the stop in a ticker such as AV. is part of it
        alike[tuple(plain.casefold().split())].append(code)
    merged = np.arange(len(names))
    for group in alike.values():
        if len(group) > 1 and pd.Index(table.index[np.isin(codes, group)]).is_unique:
            usual = max(group, key=lambda code: np.count_nonzero(codes == code))
            merged[group] = usual
            others = " and ".join(repr(names[code]) for code in group if code != usual)
            reading.drop(f"Took {others} to be the same series.", names[usual])
    renumbered, kept = pd.factorize(merged)
    return renumbered[codes], [names[code] for code in kept]


def descriptions(table: Table, labels: list[str], codes: np.ndarray, count: int) -> dict[int, list[str]]:
    """Each series' last entry in every column of text or of names."""
    last = np.zeros(count, int)
    last[codes] = table.rows
    columns = [c for c, label in enumerate(labels) if is_name_label(label) or table.kinds.get(c) == "text"]
    return {column: list(map(clean, table.grid.column(column).take(last).to_pylist())) for column in columns}


def other_names(
    labels: list[str], keys: list[Key], described: dict[int, list[str]], names: list[str]
) -> dict[str, list[str]]:
    """For each series, its entries in the other columns of names, such as a code beside a country."""

    def may_name(column: int) -> bool:
        tells_apart = len(set(described[column])) == len(names) > 1
        return is_name_label(labels[column]) or (tells_apart and not is_unit_label(labels[column]))

    entries = [own for c, own in described.items() if [c] != [key.column for key in keys] and may_name(c)]
    found = {name: [own[i] for own in entries if own[i] not in ("", name)] for i, name in enumerate(names)}
    return {name: others for name, others in found.items() if name and others}

"""What differs between a study and the first, in words."""

import sys
from collections import defaultdict
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

import pandas as pd

from covclust.core.errors import counted, listing
from covclust.report.wording import against_chance, capital, decimal, joined, percent
from covclust.study.differences import CELL, CLAIM, Built, Difference
from covclust.study.verdicts.match import MATCH

_MOST_NAMES = 12


def warnings(studies: list[Built]) -> list[str]:
    return [f"{s.name} is out of date: {'; '.join(s.outdated)}." for s in studies if s.outdated]


def notes(studies: list[Built]) -> list[str]:
    """Each once, with all the studies that it is true of."""
    named = defaultdict(list)
    for study in studies:
        for note in ["synthetic data, which say nothing about real markets"] * study.synthetic + study.notes:
            named[note].append(study.name)
    return [f"{joined(names)}: {note}." for note, names in named.items()]


def settings(base: Built, difference: Difference, longest: int = sys.maxsize) -> Iterator[str]:
    """A change that takes more than `longest` letters to tell is only named."""
    if not (base.config and difference.study.config):
        yield "The settings cannot be compared."
    elif not (difference.settings or difference.files):
        yield "The settings and the data files are the same."
    for changes, what in [(difference.files, "contents"), (difference.versions, "versions")]:
        if changes:
            yield f"Other {what} of: {listing(change.key.partition('.')[2] for change in changes)}"
    for change in difference.settings:
        yield line if len(line := f"{change.key} {change.in_words()}") <= longest else f"{change.key} differs"


def turnover(difference: Difference) -> Iterator[str]:
    datasets = defaultdict(list)
    for change in difference.turnover:
        lists = [("gained", change.came), ("lost", change.went)]
        words = ", and ".join(f"{verb} {listing(names, _MOST_NAMES)}" for verb, names in lists if names)
        datasets[change.asset, words].append(change.dataset)
    for (asset, words), names in datasets.items():
        yield f"{asset}: {'both datasets' if names[1:] else f'the {names[0]} dataset'} {words}."


def flips(difference: Difference) -> str:
    shared, rest = difference.shared_verdicts, difference.unshared_verdicts
    if not shared:
        return "No verdict is in both studies, so none can be compared."
    found = f"{len(difference.flips) or 'None'} of {counted(shared, 'verdict')} flipped."
    return found + f" Only one of the two studies judges {counted(rest, 'further question')}." * bool(rest)


def moves(base: Built, difference: Difference) -> Iterator[str]:
    cells, moved = difference.cells, difference.moves
    if not len(cells):
        if len(base.assignments) or len(difference.study.assignments):
            yield "No cell has markets in both studies, so the clusters cannot be compared."
        return
    of_cells = f"{counted(len(cells), 'cell')} compared"
    if not len(moved):
        yield f"No market moved, in the {of_cells}."
        return
    often = moved["market"].value_counts(sort=False).sort_values(ascending=False, kind="stable")
    where = len(moved.drop_duplicates(CELL))
    names = listing((f"{market} (in {count})" for market, count in often.items()), 5)
    yield f"{counted(len(often), 'market')} moved, in {where} of the {of_cells}. Most often: {names}."
    if other := (cells["clusters_before"] != cells["clusters_after"]).sum():
        yield f"The number of clusters differs in {counted(other, 'cell')}, which forces moves."


def question(row: Any) -> str:
    """What a row of verdicts.csv asks."""
    if row.question == CLAIM:
        return f"The paper's claim “{row.subject}”"
    asset = row.asset or "all assets" * (row.question == MATCH)
    asked = capital(row.question) + f" ({row.subject})" * bool(row.subject)
    return ", ".join(filter(None, [asked + f" by {row.truth}" * bool(row.truth), asset]))


def answer(row: Any) -> str:
    """A verdict with the figures that it rests on."""
    figures = [row.ours] if isinstance(row.ours, str) else []
    if pd.notna(row.p_value):
        draws = None if pd.isna(row.draws) else int(row.draws)
        figures.append(against_chance(SimpleNamespace(**row._asdict() | {"draws": draws})))
    elif pd.notna(row.rate):
        figures.append(percent(row.rate) + f" against {percent(row.null_rate)}" * pd.notna(row.null_rate))
    else:
        figures += [decimal(row.value, 3)] * pd.notna(row.value)
        figures += [f"{decimal(row.low, 3)} to {decimal(row.high, 3)}"] * pd.notna(row.low)
    if pd.notna(row.tried) and pd.isna(row.p_value):
        figures.append(f"{row.met:.0f} of {row.tried:.0f}")
    return ": ".join(filter(None, [row.verdict, ", ".join(figures)]))

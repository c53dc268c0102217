"""The comparison's tables, for the page and the terminal."""

from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from covclust.core.errors import counted, listing
from covclust.report.comparison.sentences import answer, question
from covclust.report.results import ALGORITHMS
from covclust.report.tables.model import Panel, Table, unshared
from covclust.report.wording import NOTHING, capital, percent
from covclust.study.differences import CELL, QUESTION, SIMULATED, Built, Difference
from covclust.study.verdicts.match import MAIN_CLAIM, MATCH

_MOST_NAMES = 60


def headline(studies: list[Built]) -> Table:
    """The main verdicts, whether or not they flipped."""
    tables = [study.verdicts[study.verdicts["question"].isin([MAIN_CLAIM, MATCH])] for study in studies]
    asked = {tuple(row[1:]): question(row) for table in tables for row in table[QUESTION].itertuples()}
    answers = _side_by_side(tables, QUESTION, answer)
    # With one asset, all assets together are that one again.
    single = len({asset for _, _, asset, _ in asked if asset}) == 1
    keys = sorted((key for key in asked if not (single and key[2])), key=lambda k: (k[0] == MATCH, k[1:]))
    rows = [[asked[key], *answers[key]] for key in keys]
    panel = Panel(unshared("Question", *(study.name for study in studies)), rows)
    return Table("The headline of each study. A rate is the mean share misclassified.", [panel] * bool(rows))


def flips(base: Built, differences: list[Difference]) -> Table:
    panels = [
        Panel(
            unshared("Question", base.name, difference.study.name),
            [[question(flip.before), answer(flip.before), answer(flip.after)] for flip in difference.flips],
            difference.study.name,
        )
        for difference in differences
        if difference.flips
    ]
    note = (
        "A verdict flips when a figure crosses a line, such as p = 0.05. "
        "That alone does not show that the studies differ by more than chance."
    )
    return Table("The verdicts that flipped, the weightiest first.", panels, [note])


def rates(studies: list[Built]) -> Table:
    panels = _of_rates(
        {study.name: study.rates for study in studies},
        CELL,
        lambda row: f"{percent(row.rate, 1)} of {row.markets}",
    )
    return Table("The share of markets misclassified in each cell.", panels)


def simulation(studies: list[Built]) -> Table:
    tables = {study.name: study.simulation for study in studies if len(study.simulation)}
    panels = _of_rates(
        tables, SIMULATED, lambda row: percent(row.rate, 1) + f" ± {100 * row.se:.1f}" * pd.notna(row.se)
    )
    steps = {name: table["t"].max() for name, table in tables.items()}
    last = {*steps.values()} if len({*steps.values()}) == 1 else (f"{t} in {n}" for n, t in steps.items())
    caption = f"Simulated paths misclassified at the last step (t = {listing(last)}), ± a standard error."
    return Table(caption, panels if len(tables) > 1 else [])


def moves(base: Built, differences: list[Difference]) -> Table:
    panels = []
    for difference in differences:
        shared, rows = difference.cells.set_index(CELL)["markets"].to_dict(), []
        for cell, moved in difference.moves.groupby(CELL, sort=False):
            routes = moved.groupby(["before", "after"])["market"]
            lines = (f"{then} → {now}: {listing(names, _MOST_NAMES)}" for (then, now), names in routes)
            name = ", ".join(filter(None, _named(cell)))
            rows.append([name, f"{len(moved)} of {counted(shared[cell], 'market')}", "\n".join(lines)])
        panel = Panel(unshared("Cell", "Moved", "From cluster → to cluster"), rows, difference.study.name)
        panels += [panel] * bool(rows)
    note = f"Clusters are numbered as in {base.name}. A cell in which no market moved is left out."
    return Table("The markets that moved, once the clusters are matched.", panels, [note])


def _side_by_side(
    tables: Iterable[pd.DataFrame], keys: list[str], shown: Callable[[Any], str]
) -> dict[tuple[str, ...], list[str]]:
    each = [{tuple(getattr(row, k) for k in keys): shown(row) for row in t.itertuples()} for t in tables]
    return {key: [texts.get(key, NOTHING) for texts in each] for own in each for key in own}


def _of_rates(tables: dict[str, pd.DataFrame], keys: list[str], shown: Callable[[Any], str]) -> list[Panel]:
    """A column for each study. A row that is the same in all of them, to the last digit, is muted."""
    rows = [
        [*_named(key, keys), *texts] for key, texts in _side_by_side(tables.values(), keys, shown).items()
    ]
    exact = _side_by_side(tables.values(), keys, lambda row: f"{shown(row)} {row.rate}")
    same = frozenset(row for row, texts in enumerate(exact.values()) if len(set(texts)) == 1)
    return [Panel(unshared(*map(capital, keys), *tables), rows, numeric_from=len(keys), muted=same)] * bool(
        rows
    )


def _named(key: tuple[str, ...], keys: list[str] = CELL) -> list[str]:
    return [ALGORITHMS.get(v, v) if name == "algorithm" else v for name, v in zip(keys, key, strict=True)]

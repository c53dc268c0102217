"""What differs between two studies: their settings, their verdicts, their rates and their clusters."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from covclust.config.changes import Change, Turnover, differences
from covclust.inference.over_time import renumbered
from covclust.study.claims import UNTESTED
from covclust.study.evidence import ALL_ASSETS
from covclust.study.verdicts.match import MAIN_CLAIM, MATCH

CELL = ["asset", "dataset", "algorithm", "truth"]
QUESTION = ["question", "truth", "asset", "subject"]
SIMULATED = ["case", "measure", "dataset", "algorithm"]
CLAIM = "the paper's claim"


@dataclass(frozen=True)
class Built:
    """A study's results. A table that it lacks has no rows."""

    name: str
    rates: pd.DataFrame
    assignments: pd.DataFrame
    verdicts: pd.DataFrame
    simulation: pd.DataFrame  # at its last step
    config: dict[str, Any]  # empty if it was not recorded
    checksums: dict[str, str]  # by source
    versions: dict[str, str]
    synthetic: bool
    #: Why it is out of date, and what it lacks.
    outdated: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Flip(NamedTuple):
    before: Any
    after: Any

    @property
    def is_headline(self) -> bool:
        return self.before.question in (MATCH, MAIN_CLAIM)


@dataclass(frozen=True)
class Difference:
    """A study against the first, which is its `base`."""

    study: Built
    settings: list[Change]
    files: list[Change]
    versions: list[Change]
    flips: list[Flip]
    shared_verdicts: int
    unshared_verdicts: int
    moves: pd.DataFrame
    cells: pd.DataFrame  # those compared, with the number of markets in both and of clusters in each
    turnover: list[Turnover]

    @classmethod
    def between(cls, base: Built, study: Built) -> "Difference":
        one_asset = len({*base.rates["asset"], *study.rates["asset"]}) == 1
        asked, answered = _judged(base, one_asset), _judged(study, one_asset)
        pairs = [Flip(asked[key], answered[key]) for key in asked if key in answered]
        cells, moves = _moves(base.assignments, study.assignments)
        before, after = (built.config | {"study": None} for built in (base, study))
        return cls(
            study,
            list(differences(before, after)) if base.config and study.config else [],
            _in_both(base.checksums, study.checksums, "sha256"),
            _in_both(base.versions, study.versions, "versions"),
            sorted((pair for pair in pairs if pair.before.verdict != pair.after.verdict), key=_importance),
            len(pairs),
            len(asked.keys() ^ answered.keys()),
            moves,
            cells,
            list(_turnover(base.assignments, study.assignments)),
        )


def _in_both(before: Mapping[str, str], after: Mapping[str, str], key: str) -> list[Change]:
    return [change for change in differences(before, after, key) if change.before and change.after]


def _judged(study: Built, one_asset: bool) -> dict[tuple[str, ...], Any]:
    """With one asset, a verdict on all assets together is that asset's again, and counts once."""
    rows = study.verdicts[study.verdicts["verdict"] != UNTESTED]
    judged = {(row.question, row.truth, row.asset, row.subject): row for row in rows.itertuples()}
    return {
        key: row
        for key, row in judged.items()
        if not (one_asset and row.asset and (row.question, row.truth, ALL_ASSETS, row.subject) in judged)
    }


def _importance(flip: Flip) -> tuple[int, bool]:
    first = [MAIN_CLAIM, MATCH, CLAIM, flip.before.question]
    return first.index(flip.before.question), flip.before.asset != ALL_ASSETS


def _clusters(assignments: pd.DataFrame, by: list[str]) -> dict[tuple[str, ...], pd.Series]:
    return {key: rows.set_index("market")["cluster"] for key, rows in assignments.groupby(by, sort=False)}


def _moves(before: pd.DataFrame, after: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    earlier, cells, moves = _clusters(before, CELL), [], []
    # A truth sets only the number of clusters, so another one with as many stands in for one that is missing.
    alike = {(*cell[:3], labels.nunique()): labels for cell, labels in reversed(earlier.items())}
    for cell, labels in _clusters(after, CELL).items():
        reference = earlier.get(cell, alike.get((*cell[:3], labels.nunique())))
        if reference is None or not len(markets := reference.index.intersection(labels.index, sort=False)):
            continue
        # Numbered by their first market, so that the study's own numbers do not decide between equal matches.
        then, now = reference[markets].to_numpy(), pd.factorize(labels[markets])[0]
        now = renumbered(now, then, max(then.max(), now.max()) + 1)
        cells.append((*cell, len(markets), reference.nunique(), labels.nunique()))
        moves += [(*cell, markets[i], then[i], now[i]) for i in np.flatnonzero(then != now)]
    return (
        pd.DataFrame(cells, columns=[*CELL, "markets", "clusters_before", "clusters_after"]),
        pd.DataFrame(moves, columns=[*CELL, "market", "before", "after"]),
    )


def _turnover(before: pd.DataFrame, after: pd.DataFrame) -> Iterator[Turnover]:
    then, now = (_clusters(table, ["asset", "dataset"]) for table in (before, after))
    for dataset in (dataset for dataset in then if dataset in now):
        had, has = (list(labels[dataset].index.unique()) for labels in (then, now))
        if (change := Turnover.between(had, has, *dataset)).came or change.went:
            yield change

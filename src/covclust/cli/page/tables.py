"""The page's tables, free of markup."""

import numpy as np
import pandas as pd

from covclust.cli import describe
from covclust.cli.clusters import Clusters
from covclust.cli.questions import Answers
from covclust.inference.over_time import ABSENT
from covclust.report.tables.model import Panel, Table, unshared
from covclust.report.wording import NOTHING, decimal, percent

_MOST_SERIES, _MOST_MOVES, _MOST_GROUPS = 2_000, 12, 50


def description(clusters: Clusters, rows: list[describe.Row], answers: Answers) -> Table:
    table, notes = pd.DataFrame(rows).rename(columns=str.capitalize), list(describe.notes(rows, clusters))
    if answers.stability:
        table["Stability"] = [decimal(answers.stability.jaccard[row.cluster]) for row in rows]
        notes.append("Stability is the mean overlap (Jaccard's index) with a resample's nearest cluster.")
    typical = table.pop("Typical")
    table.insert(1, "Most typical", typical)
    return _table("What each cluster is like.", table, 2, notes)


def by_group(counts: pd.DataFrame) -> Table:
    # By each group's main cluster, so that a good match lies along the diagonal.
    shown = counts.T.iloc[counts.to_numpy().argmax(axis=0).argsort(kind="stable")[:_MOST_GROUPS]]
    columns = [("", "Group"), *(("Cluster", str(cluster)) for cluster in shown)]
    rows = [[str(group), *(f"{n:,}" if n else "" for n in row)] for group, row in shown.iterrows()]
    notes = [f"These are the first {len(shown)} of {counts.shape[1]:,} groups."] * (
        len(shown) < counts.shape[1]
    )
    return Table("The number of series in each group and cluster.", [Panel(columns, rows, "", 1)], notes)


def moves(moved: pd.DataFrame) -> Table:
    headings = {"date": "When", "series": "Series", "before": "From", "after": "To"}
    latest = moved[::-1].head(_MOST_MOVES).rename(columns=headings)
    notes = [f"There are {len(moved):,} in all. --over-time CSV writes every label."] * (
        len(moved) > len(latest)
    )
    return _table("The latest moves.", latest, 2, notes)


def series(clusters: Clusters, answers: Answers) -> Table:
    """By cluster, and the surest first."""
    labels, names = clusters.labels, clusters.names
    table: dict[str, object] = {"Series": names}
    if answers.groups is not None:
        table["Group"] = answers.groups.fillna(NOTHING).to_numpy()
    numeric_from, sureness, notes = len(table), np.zeros(len(names)), []
    table["Cluster"] = [NOTHING if label == ABSENT else label for label in labels]
    if answers.stability:
        sureness = answers.stability.confidence
        table["Confidence"] = list(map(percent, sureness))
        notes.append("Confidence is the share of resamples in which a series keeps its cluster.")
    if answers.moves is not None:
        dates = answers.moves.groupby("series")["date"]
        table["Moves"] = dates.size().reindex(names, fill_value=0).to_numpy()
        table["Last move"] = dates.last().reindex(names).fillna(NOTHING).to_numpy()
    order = np.lexsort([-sureness, labels, labels == ABSENT])[:_MOST_SERIES]
    notes += [f"These are the first {len(order):,} of {len(names):,}."] * (len(order) < len(names))
    return _table("Each series.", pd.DataFrame(table).iloc[order], numeric_from, notes)


def _table(caption: str, cells: pd.DataFrame, numeric_from: int, notes: list[str]) -> Table:
    rows = [list(map(str, row)) for row in cells.itertuples(index=False)]
    return Table(caption, [Panel(unshared(*cells.columns), rows, "", numeric_from)] if rows else [], notes)

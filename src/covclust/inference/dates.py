"""The clusters that each date would have given, from the data known by then."""

import numpy as np

from covclust.core.errors import InputError
from covclust.core.progress import tracked
from covclust.inference.over_time import ABSENT, renumbered
from covclust.inference.procedure import Procedure

#: A series joins once it has so many increments, or half a shorter span.
FEWEST = 24
#: It leaves after so many rows without one. To tell an end from a holiday any sooner takes the future.
LONGEST_GAP = 10


def labels_by_date(
    x: np.ndarray, k: int, procedure: Procedure, span: int | None, every: int
) -> tuple[np.ndarray, np.ndarray]:
    """Some rows of x, the last among them, and the labels at each."""
    if span and span > len(x):
        raise InputError(f"The span of {span:,} is more than the {len(x):,} rows. Give a shorter span.")
    rows = np.unique([*range(every - 1, len(x), every), len(x) - 1])
    labels, known = np.full((len(rows), x.shape[1]), ABSENT), ~np.isnan(x)
    fewest = min(FEWEST, (span + 1) // 2) if span else FEWEST
    for place, end in enumerate(tracked(rows + 1, "Clustering each date")):
        start = end - span if span else 0
        recent = known[max(end - LONGEST_GAP, 0) : end].any(axis=0)
        running = recent & (known[start:end].sum(axis=0) >= fewest)
        if start >= 0 and running.sum() >= k:
            labels[place, running] = procedure.labels(x[start:end, running], k)
    if (labels == ABSENT).all():
        remedy = "Give a longer span" if span else "Bring longer series"
        raise InputError(
            f"On no date can {k} series be compared. Each needs {fewest} increments by then, or more under "
            f"some measures. {remedy}, or ask for fewer clusters."
        )
    return rows, anchored(labels, k)


def anchored(labels: np.ndarray, k: int) -> np.ndarray:
    """Renumber each row to agree with the one above, in which settled series count most.

    By a plain count, a crowd that crosses the border would take its number along, and those who stayed
    would seem to move. So a series has the square root of its time in its cluster as votes.
    """
    labels, latest, stay = labels.copy(), np.full(labels.shape[1], ABSENT), np.ones(labels.shape[1])
    for row in labels:
        votes, present = np.sqrt(stay).astype(int), row != ABSENT
        row[:] = renumbered(row.repeat(votes), latest.repeat(votes), k)[votes.cumsum() - 1]
        stay[present] = np.where(row == latest, stay + 1, 1)[present]
        latest[present] = row[present]
    return labels


def moves(labels: np.ndarray) -> np.ndarray:
    """A row for each change of cluster, in order of date: its row and column, the old label and the new."""
    rows, columns = np.arange(len(labels))[:, None], np.arange(labels.shape[1])
    latest = labels[np.maximum.accumulate(np.where(labels != ABSENT, rows, 0)), columns]
    before, after = latest[:-1], latest[1:]
    row, column = np.nonzero((before != after) & (before != ABSENT))
    return np.column_stack([row + 1, column, before[row, column], after[row, column]])

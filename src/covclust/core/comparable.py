"""The matrix of as many series as can be compared, so that one series never stops the rest."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from covclust.core.cover import most_without_conflict
from covclust.core.dissimilarity import dissimilarity_matrix, undefined_series
from covclust.core.errors import listing
from covclust.core.measures import TOLERANCE, Measure
from covclust.core.sizes import out_of_range

#: After so many matrices with undefined pairs, a series that has been left out stays out.
_MOST_RETRIES = 3
_BLOCK, _MOST_NAMED, _MOST_EXAMPLES = 256, 20, 8


class Comparison(NamedTuple):
    d: np.ndarray
    #: The columns that `d` holds.
    kept: np.ndarray
    #: A sentence for each reason why others were left out.
    left_out: list[str]


def comparable_series(
    x: np.ndarray,
    measure: Measure,
    *,
    names: Sequence[object],
    window: int | None = None,
    windows: int | None = None,
    tolerance: float = TOLERANCE,
) -> Comparison:
    """Leave out each column for which the measure is undefined, then the fewest that end all such pairs."""
    if reasons := out_of_range(x):
        x = np.where(np.isin(np.arange(len(names)), list(reasons)), np.nan, x)
    reasons = undefined_series(x, measure) | reasons
    usable = np.delete(np.arange(len(names)), list(reasons))
    if len(usable) < 2:
        return Comparison(np.zeros((len(usable), len(usable))), usable, _sentences(reasons, {}, names))
    observed = ~np.isnan(x)[:, usable]
    conflicts, lengths = _too_little_overlap(observed), observed.sum(axis=0)
    # Without gaps, the most series that all overlap are those that share some two rows in a row.
    in_both = observed[1:] & observed[:-1]
    together = in_both[in_both.sum(axis=1).argmax()]

    # Only the measure knows which other pairs are undefined, so each matrix may add conflicts.
    chosen, attempt = np.ones(len(usable), bool), 0
    while True:
        among = np.flatnonzero(chosen | (attempt < _MOST_RETRIES))
        graph = conflicts if len(among) == len(usable) else conflicts[np.ix_(among, among)]
        chosen[among] = most_without_conflict(graph, lengths[among], together[among])
        kept = usable[chosen]
        d = dissimilarity_matrix(
            x[:, kept],
            measure,
            window=window,
            windows=windows,
            names=[names[i] for i in kept],
            strict=False,
            tolerance=tolerance,
        )
        if not np.isnan(d.sum()):
            break
        conflicts[np.ix_(chosen, chosen)] = np.isnan(d)
        d, attempt = np.zeros((0, 0)), attempt + 1  # Frees the matrix before the next is made.

    examples: dict[str, list[str]] = defaultdict(list)
    for series in np.flatnonzero(~chosen).tolist():
        with_kept = conflicts[series] & chosen
        column, others = int(usable[series]), usable[with_kept if with_kept.any() else conflicts[series]]
        reasons[column] = why = _why_not(x[:, [column, others[0]]], measure)
        if len(examples[why]) < _MOST_EXAMPLES:
            examples[why].append(f"{names[column]} with {listing((names[other] for other in others), 3)}")
    return Comparison(d, kept, _sentences(reasons, examples, names))


def _too_little_overlap(observed: np.ndarray) -> np.ndarray:
    """For each pair, whether it shares fewer than 2 rows."""
    rows, columns = observed.shape
    conflicts = np.zeros((columns, columns), bool)
    lengths = observed.sum(axis=0)
    if observed.all(axis=1).sum() < 2 and 2 * lengths.min() < rows + 2:
        ones = observed.astype(np.float32)
        for first in range(0, columns, _BLOCK):
            conflicts[first : first + _BLOCK] = ones[:, first : first + _BLOCK].T @ ones < 2
    return conflicts


def _why_not(pair: np.ndarray, measure: Measure) -> str:
    shared = pair[~np.isnan(pair).any(axis=1)]
    if len(shared) < 2:
        return "it shares fewer than 2 rows with some other series"
    if np.ptp(shared, axis=0).all():
        return f"it overlaps too little with some other series for the {measure} measure"
    return f"it or another series is constant on the rows they share, so the {measure} measure is undefined"


def _sentences(
    reasons: Mapping[int, str], examples: Mapping[str, list[str]], names: Sequence[object]
) -> list[str]:
    by_reason = defaultdict(list)
    for column, reason in sorted(reasons.items()):
        pairs = f" ({'; '.join(examples[reason])})" if reason in examples else ""
        by_reason[reason + pairs].append(names[column])
    return [
        f"Series {series[0]} gets no cluster: {reason}."
        if len(series) == 1
        else f"{len(series):,} series get no cluster: {listing(series, _MOST_NAMED)}. For each, {reason}."
        for reason, series in by_reason.items()
    ]

"""What a user should be told of the series behind an estimate of H. Callers choose how to say it."""

from collections.abc import Sequence

import numpy as np

from covclust.core.errors import listing
from covclust.core.hurst.drift import needs_projection, turns
from covclust.core.hurst.horizons import hurst_at

NEAR_0, NEAR_1 = 0.05, 0.95
#: A series that crosses its mean at a rate between these, as for H from 0.3 to 0.7, is far from either.
_USUAL_TURNS = (0.4, 0.58)
_MOST_NAMED = 20


def mean_remarks(increments: np.ndarray, names: Sequence[object]) -> list[str]:
    """A sentence on the series whose mean the local curves project out, if there are any."""
    projected = needs_projection(increments, threads=None)
    if not projected.any():
        return []
    return [f"The mean was projected out of {_named(names, projected)}, since it could have biased H."]


def range_remarks(
    increments: np.ndarray,
    names: Sequence[object],
    *,
    if_levels: str = "If so, pass their changes, or the log returns of prices.",
    if_overdifferenced: str = "If so, pass the returns or changes themselves, and not their differences.",
) -> list[str]:
    """A sentence and its remedy on the series whose H is near or above 1, and one on those near 0."""
    known = ~np.isnan(increments)
    crossings = turns(increments - increments.sum(axis=0, where=known) / np.maximum(known.sum(axis=0), 1))
    suspects = (crossings < _USUAL_TURNS[0]) | (crossings > _USUAL_TURNS[1])
    hurst = np.full(len(suspects), np.nan)
    hurst[suspects] = hurst_at(increments[:, suspects], threads=None)
    remarks = []
    if (high := hurst > NEAR_1).any():
        cause = "The values may be levels, and not increments."
        remarks.append(f"H is near or above 1 for {_named(names, high)}. {cause} {if_levels}")
    if (low := hurst < NEAR_0).any():
        cause = "The values may have been differenced once too often."
        remarks.append(f"H is near 0 for {_named(names, low)}. {cause} {if_overdifferenced}")
    return remarks


def _named(names: Sequence[object], chosen: np.ndarray) -> str:
    return "series " + listing((names[column] for column in np.flatnonzero(chosen).tolist()), _MOST_NAMED)

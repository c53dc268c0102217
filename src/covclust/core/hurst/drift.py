"""Which series need their mean projected out.

A drift passes for long memory if the mean is taken as zero. Projecting it out cures that, but adds about a
quarter to the noise, so curves of H do it only where it matters.
"""

import numpy as np

from covclust.core.hurst.fitting import columns_without, fit, packed, undefined
from covclust.core.measures import angular

_BLOCK = 16
#: Both set by simulation, on the paper's design with and without drift and on short white noise.
_THRESHOLD, _FEW_BLOCKS = 11.5, 0.4
#: With a zero mean the estimate stops short of 1, so one above this may be a larger H cut off.
_CUT_OFF = 0.97
#: Only a series that changes sign more rarely than this can have such an estimate. At H = 0.8 it is 0.33.
_FEW_TURNS = 1 / 3
#: The tests copy their data several times, so a large table goes through them a few columns at a time.
_VALUES_AT_ONCE = 1_000_000


def needs_projection(increments: np.ndarray, threads: int | None = 1) -> np.ndarray:
    """For each column, whether it has a drift or too high an H for a zero mean, and can do without one."""
    parts = np.array_split(increments, 1 + increments.size // _VALUES_AT_ONCE, axis=1)
    moves = (packed(part, angular.moves(part), _BLOCK) for part in parts)
    drifting, turning = map(np.concatenate, zip(*((_drifts(m), turns(m)) for m in moves), strict=True))
    suspects = np.flatnonzero(drifting | (turning < _FEW_TURNS))
    needed = np.zeros(len(drifting), bool)
    if len(suspects):
        x = increments[:, suspects]
        suspects = suspects[columns_without(undefined(x, free=True), x)]
        smooth = suspects[~drifting[suspects]]
        needed[suspects] = True
        needed[smooth] = fit(increments[:, smooth], free=False, threads=threads).hurst > _CUT_OFF
    return needed


def turns(x: np.ndarray) -> np.ndarray:
    """The share of each column's successive values that have opposite signs."""
    up, down = x > 0, x < 0
    opposite = ((up[1:] & down[:-1]) | (down[1:] & up[:-1])).sum(axis=0)
    alike = ((up[1:] & up[:-1]) | (down[1:] & down[:-1])).sum(axis=0)
    return opposite / np.maximum(opposite + alike, 1)


@np.errstate(invalid="ignore", divide="ignore")  # A column without moves gets NaN, and so no drift.
def _drifts(moves: np.ndarray) -> np.ndarray:
    """Whether blocks of moves lean one way, by enough to bias H about as much as its noise.

    A block's lean is its net move over its total movement, so neither volatility nor a shock can sway it.
    Leans vary more under a higher H, where a mean is harder to tell from memory and does less harm.
    """
    blocks = moves.T.reshape(moves.shape[1], len(moves) // _BLOCK, _BLOCK)
    known = ~np.isnan(blocks)
    blocks = np.where(known, blocks, 0)
    net, total, counts = (np.einsum("ijk->ij", terms, dtype=float) for terms in (blocks, abs(blocks), known))
    leans, n = np.where(total > 0, net / total, 0), counts.sum(axis=1)
    mean = (counts * leans).sum(axis=1) / n
    variance = (counts * (leans - mean[:, None]) ** 2).sum(axis=1) / n
    variance += _FEW_BLOCKS * (_BLOCK / n) ** 2  # A few blocks may agree by chance.
    return abs(mean) > _THRESHOLD * variance / n**0.25

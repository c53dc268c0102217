"""The distance between two series' local Hurst functions."""

from functools import cache

import numpy as np

from covclust.core.errors import InputError
from covclust.core.measures import Request

BLOCK, KNOTS = 16, 24
GRID = np.linspace(0.02, 0.98, 25)


def undefined(increments: np.ndarray) -> dict[int, str]:
    counts, moves = (~np.isnan(increments)).sum(axis=0), (abs(increments) > 0).sum(axis=0)
    reasons = dict.fromkeys(np.flatnonzero(2 * moves < counts).tolist(), "its increments are mostly zero")
    return reasons | dict.fromkeys(np.flatnonzero(counts < 24).tolist(), "it has fewer than 24 increments")


def matrix(increments: np.ndarray, request: Request) -> np.ndarray:
    curves = local_hurst(increments)
    known, curves = (~np.isnan(curves)).astype(float), np.nan_to_num(curves - 0.5)
    shared, squares = known.T @ known, (curves**2).T @ known
    if not shared.all():
        one, other = (request.names[i] for i in np.argwhere(shared == 0)[0])
        raise InputError(f"Series {one!r} and {other!r} overlap too little. Leave one of them out.")
    d = np.triu(np.sqrt((squares + squares.T - 2 * curves.T @ curves).clip(min=0) / shared), 1)
    return d + d.T


def local_hurst(increments: np.ndarray, bandwidth: float | None = None) -> np.ndarray:
    """H at each row of each column's history."""
    curves = np.full(increments.shape, np.nan)
    for column, series in enumerate(increments.T):
        rows, (times, scores) = np.flatnonzero(~np.isnan(series)), _scores(series)
        knots = np.linspace(rows[0], rows[-1], KNOTS)
        weights = np.exp(-0.5 * ((knots[:, None] - times) / (bandwidth or 0.5 * len(rows) ** 0.8)) ** 2)
        span = np.arange(rows[0], rows[-1] + 1)
        curves[span, column] = np.interp(span, knots, _peaks(weights @ scores))
    return curves


def overall_hurst(increments: np.ndarray) -> np.ndarray:
    """One H for each column."""
    return _peaks(np.array([_scores(series)[1].sum(axis=0) for series in increments.T]))


def _scores(series: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    rows = np.flatnonzero(~np.isnan(series))
    blocks = np.lib.stride_tricks.sliding_window_view(series[rows], BLOCK)
    moving = blocks.any(axis=1)
    forms = ((blocks[moving] @ _whiteners()) ** 2).sum(axis=2).T
    return np.convolve(rows, np.ones(BLOCK) / BLOCK, "valid")[moving], -np.log(forms)


@cache
def _whiteners() -> np.ndarray:
    lag, power = abs(np.arange(BLOCK)[:, None] - np.arange(BLOCK)), 2 * GRID[:, None, None]
    roots = np.linalg.cholesky((lag + 1) ** power - 2 * lag**power + abs(lag - 1) ** power)
    return np.linalg.inv(roots / np.linalg.det(roots)[:, None, None] ** (1 / BLOCK)).swapaxes(1, 2)


def _peaks(totals: np.ndarray) -> np.ndarray:
    best = totals.argmax(axis=1).clip(1, len(GRID) - 2)
    low, middle, high = (totals[np.arange(len(best)), best + step] for step in (-1, 0, 1))
    shift = (high - low) / (2 * np.maximum(2 * middle - low - high, 1e-12))
    return GRID[best] + shift.clip(-1, 1) * (GRID[1] - GRID[0])

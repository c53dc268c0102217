"""Gaussian surrogates: invented series that move together as the real ones do, and differ in nothing else.

Their moves are Gaussian and independent over time. They have the real correlation matrix, one standard
deviation for all, and a value wherever the real series have one. Results call them "alike markets".
"""

from collections.abc import Callable
from typing import Literal

import numpy as np

#: The two null hypotheses, as results name them.
ALIKE, PERMUTED = "alike markets", "permuted labels"

#: What is compared of a series: its moves, the changes of those, or their running sum.
Form = Literal["moves", "changes", "levels"]

#: A variance below this share of the mean square is rounding.
_ROUNDING = 1e-12


def null_for(measure: str) -> str:
    """Surrogates keep the real correlation, so they would match any grouping by it."""
    return PERMUTED if measure == "correlation" else ALIKE


class GaussianSurrogates:
    """Fitted to a column of moves, such as returns, for each series. `known` marks where each has a value."""

    def __init__(self, moves: np.ndarray, known: np.ndarray | None = None) -> None:
        self._known = ~np.isnan(moves) if known is None else known
        correlation, deviations = pairwise_moments(moves)
        deviation = np.median(deviations[deviations > 0]) if deviations.any() else 1.0
        self._mixing = deviation * _root(correlation)

    def draw(self, generator: np.random.Generator) -> np.ndarray:
        """A move for each row and series, gaps included."""
        return generator.standard_normal(self._known.shape) @ self._mixing

    def in_form(
        self, form: Form, rows: np.ndarray, columns: np.ndarray, start: float = 0.0
    ) -> Callable[[np.ndarray], np.ndarray]:
        """A function from a draw to these rows and columns of it, in that form.

        A change reaches back over a gap, and all levels begin at `start`. The caller blanks the real gaps.
        """
        known, now = self._known, np.ix_(rows, columns)
        if form == "levels":
            return lambda moves: start + (moves * known).cumsum(axis=0)[now]
        if form == "changes":
            latest = np.maximum.accumulate(np.where(known, np.arange(len(known))[:, None], 0))
            before = latest[np.ix_(rows - 1, columns)], columns
            return lambda moves: moves[now] - moves[before]
        return lambda moves: moves[now]


def pairwise_moments(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair's correlation on the rows that both have, and each series' standard deviation.

    Where one is undefined, it is 0.
    """
    known = (~np.isnan(x)).astype(np.float64)
    lowest, highest = np.fmin.reduce(x, initial=np.inf), np.fmax.reduce(x, initial=-np.inf)
    centred = np.nan_to_num(x - np.nansum(x, axis=0) / known.sum(axis=0).clip(min=1)) * (lowest < highest)
    counts, sums, squares = (known.T @ known).clip(min=1), centred.T @ known, (centred**2).T @ known
    spreads = squares - sums**2 / counts
    roots = np.sqrt(np.where(spreads > _ROUNDING * squares, spreads, 0))
    products, scales = centred.T @ centred - sums * sums.T / counts, roots * roots.T
    correlation = np.divide(products, scales, out=np.zeros_like(scales), where=scales > 0)
    return correlation, roots.diagonal() / np.sqrt((counts.diagonal() - 1).clip(min=1))


def _root(correlation: np.ndarray) -> np.ndarray:
    """Columns of length 1 that mix independent noise into noise with this correlation, or nearly this.

    Each pair's correlation comes from its own rows, so the matrix may have small negative eigenvalues.
    """
    correlation = np.where(np.eye(len(correlation)), 1, correlation)
    eigenvalues, vectors = np.linalg.eigh(correlation)
    # The symmetric root does not depend on the signs that the library gives the eigenvectors.
    root = vectors * np.sqrt(eigenvalues.clip(min=0)) @ vectors.T
    return root / np.linalg.norm(root, axis=0)

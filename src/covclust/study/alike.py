"""Alike markets: invented ones that move together as the real ones do, and differ in nothing else.

Their returns, or changes of spreads, are Gaussian and independent over time. They have the real correlation
matrix, one standard deviation for all, and a value wherever the real markets have one.
"""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from covclust.config.assets import DatasetName, Span
from covclust.config.fields import Kind
from covclust.config.method import Method
from covclust.core.measures import MEASURES
from covclust.series.histories import panel
from covclust.series.periods import window
from covclust.series.units import conversion, standard_unit


class AlikeMarkets:
    """Fitted to the periods of all an asset's datasets, so that one draw serves them all."""

    def __init__(self, histories: pd.DataFrame, spans: Mapping[DatasetName, Span], kind: Kind) -> None:
        values = panel(histories, "value")
        starts, ends = zip(*(window(values, dataset, span) for dataset, span in spans.items()), strict=True)
        values = values.loc[min(starts) : max(ends)].dropna(how="all")
        moves = panel(histories, "increment").loc[values.index] if kind == "spreads" else values
        deviations = moves.std()
        deviation = deviations[deviations > 0].median() if (deviations > 0).any() else 1.0
        self._values, self._kind = values, kind
        self._mixing = deviation * _root(moves.corr().fillna(0).to_numpy())

    def draw(self, generator: np.random.Generator) -> np.ndarray:
        """A return, or a change of the spread, for each period and market."""
        return generator.standard_normal(self._values.shape) @ self._mixing

    def standing_in_for(self, real: pd.DataFrame, method: Method) -> Callable[[np.ndarray], pd.DataFrame]:
        """A function from a draw to what `method` would compare of it, in the shape and gaps of `real`."""
        rows = self._values.index.get_indexer(real.index)
        columns = self._values.columns.get_indexer(real.columns)
        spreads, known = self._kind == "spreads", self._values.notna().to_numpy()
        unit = conversion(method.unit.spreads if spreads else method.unit.returns, standard_unit(self._kind))
        scale = np.where(real.isna(), np.nan, 1 / unit)
        latest = np.maximum.accumulate(np.where(known, np.arange(len(known))[:, None], 0))
        now, before = np.ix_(rows, columns), (latest[np.ix_(rows - 1, columns)], columns)
        level = float(self._values.median().median())
        series = "moves" if MEASURES[method.measure].given == "returns" else method.series

        def compared(moves: np.ndarray) -> pd.DataFrame:
            if spreads and series == "returns":  # the spreads themselves, which all start from one level
                values = level + (moves * known).cumsum(axis=0)[now]
            elif not spreads and series == "increments":
                values = moves[now] - moves[before]
            else:
                values = moves[now]
            return pd.DataFrame(values * scale, real.index, real.columns, copy=False)

        return compared


def _root(correlation: np.ndarray) -> np.ndarray:
    """Columns of length 1 that mix independent noise into noise with this correlation, or nearly this.

    Each pair's correlation comes from its own periods, so the matrix may have small negative eigenvalues.
    """
    correlation = np.where(np.eye(len(correlation)), 1, correlation)
    eigenvalues, vectors = np.linalg.eigh(correlation)
    # The symmetric root does not depend on the signs that the library gives the eigenvectors.
    root = vectors * np.sqrt(eigenvalues.clip(min=0)) @ vectors.T
    return root / np.linalg.norm(root, axis=0)

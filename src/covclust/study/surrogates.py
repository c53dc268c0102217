"""Gaussian surrogates of an asset, in the form and unit in which a study compares its series."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from covclust.config.assets import DatasetName, Span
from covclust.config.fields import Kind
from covclust.config.method import Method
from covclust.core.measures import MEASURES
from covclust.inference.surrogates import Form, GaussianSurrogates
from covclust.series.histories import panel
from covclust.series.periods import window
from covclust.series.units import conversion, standard_unit


class MarketSurrogates:
    """Fitted to the periods of all an asset's datasets, so that one draw serves them all.

    The moves are returns, or changes of spreads.
    """

    def __init__(self, histories: pd.DataFrame, spans: Mapping[DatasetName, Span], kind: Kind) -> None:
        values = panel(histories, "value")
        starts, ends = zip(*(window(values, dataset, span) for dataset, span in spans.items()), strict=True)
        values = values.loc[min(starts) : max(ends)].dropna(how="all")
        moves = panel(histories, "increment").loc[values.index] if kind == "spreads" else values
        self._values, self._kind, self._level = values, kind, float(values.median().median())
        self._surrogates = GaussianSurrogates(moves.to_numpy(), values.notna().to_numpy())
        self.draw = self._surrogates.draw

    def standing_in_for(self, real: pd.DataFrame, method: Method) -> Callable[[np.ndarray], np.ndarray]:
        """A function from a draw to what `method` would compare of it, in the shape and gaps of `real`."""
        rows = self._values.index.get_indexer(real.index)
        columns = self._values.columns.get_indexer(real.columns)
        unit = conversion(method.unit.of(self._kind), standard_unit(self._kind))
        scale = np.where(real.isna(), np.nan, 1 / unit)
        in_form = self._surrogates.in_form(self._form(method), rows, columns, self._level)
        return lambda moves: in_form(moves) * scale

    def _form(self, method: Method) -> Form:
        if MEASURES[method.measure].input == "returns":
            return "moves"
        if self._kind == "spreads":
            return "levels" if method.series == "returns" else "moves"
        return "changes" if method.series == "increments" else "moves"

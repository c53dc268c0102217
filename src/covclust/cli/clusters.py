"""The clusters that `covclust cluster` found, as its questions, pictures and page need them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from covclust.core.comparable import Comparison
from covclust.core.typical import Members, members_by_typicality
from covclust.inference.procedure import Procedure
from covclust.series.own_series import Prepared


@dataclass(frozen=True)
class Clusters:
    prepared: Prepared
    procedure: Procedure
    comparison: Comparison
    k: int
    #: For every series, also those with no cluster.
    labels: np.ndarray

    @cached_property
    def values(self) -> np.ndarray:
        return self.prepared.compared.to_numpy()

    @property
    def names(self) -> pd.Index:
        return self.prepared.compared.columns

    @cached_property
    def members(self) -> Members:
        """As positions in the matrix, and in `path`."""
        return members_by_typicality(self.comparison.d, self.labels[self.comparison.kept])

    @cached_property
    def path(self) -> pd.DataFrame:
        """The returns, or other increments of the path, of the series that have a cluster."""
        return self.prepared.path[self.names[self.comparison.kept]]

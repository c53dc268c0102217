"""What tables, figures and the page are made from."""

from dataclasses import dataclass
from typing import get_args

import pandas as pd

from covclust.config.context import Context
from covclust.core.choices import Measure
from covclust.names.sheet import MarketsSheet

SIMULATED = [("offline", "offline"), ("online", "online"), ("offline", "medoids")]  # dataset, algorithm
ALGORITHMS = {"offline": "Algorithm 1", "online": "Algorithm 2", "medoids": "Medoids", "bayes": "Bayes floor"}


@dataclass(frozen=True)
class Results:
    context: Context
    tables: dict[str, pd.DataFrame]
    sheet: MarketsSheet

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.tables[name]

    def has(self, name: str) -> bool:
        return name in self.tables and not self.tables[name].empty

    def label(self, asset: str) -> str:
        return self.context.labels[asset]

    def dataset_name(self, asset: str, dataset: str) -> str:
        return f"{self.label(asset)}, {dataset} dataset"

    def groups(self, truth: str) -> list[str]:
        """A ground truth's groups in the sheet's order."""
        return list(dict.fromkeys(self.sheet.groups[truth].values()))


def where(table: pd.DataFrame, **values: object) -> pd.DataFrame:
    """The rows that have these values."""
    for column, value in values.items():
        table = table[table[column] == value]
    return table


def measures_in(table: pd.DataFrame) -> list[str]:
    """The measures of a table, the paper's first."""
    return [measure for measure in get_args(Measure) if (table["measure"] == measure).any()]

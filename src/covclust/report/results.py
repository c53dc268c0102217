"""What tables, figures and the page are made from."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from covclust.config.context import Context
from covclust.core.measures import MEASURES
from covclust.names.sheet import MarketsSheet

SIMULATED = [("offline", "offline"), ("online", "online"), ("offline", "medoids")]  # dataset, algorithm
ALGORITHMS = {
    "offline": "Algorithm 1",
    "online": "Algorithm 2",
    "medoids": "Medoids",
    "ward": "Ward",
    "bayes": "Bayes floor",
}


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

    def by_group(self, markets: Iterable[str]) -> list[str]:
        """The markets sorted by their group under the last truth, then under those before it."""
        ranks = {t: {group: i for i, group in enumerate(self.groups(t))} for t in self.context.truths[::-1]}
        return sorted(markets, key=lambda market: [ranks[t][self.sheet.groups[t][market]] for t in ranks])


def where(table: pd.DataFrame, **values: object) -> pd.DataFrame:
    """The rows that have these values."""
    for column, value in values.items():
        table = table[table[column] == value]
    return table


def measures_in(table: pd.DataFrame) -> list[str]:
    """The measures of a table, the paper's first."""
    return [measure for measure in MEASURES if (table["measure"] == measure).any()]

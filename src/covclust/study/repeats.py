"""An online dataset that only repeats the offline one is counted and shown once."""

from collections.abc import Mapping

import pandas as pd


def repeated_datasets(markets: pd.DataFrame) -> list[str]:
    """The assets whose online dataset is the offline one again, by the rows of markets.csv."""
    used = markets[markets["included"]]
    in_both = used.duplicated(["asset", "market", "observations", "first", "last"], keep=False)
    return [asset for asset, same in in_both.groupby(used["asset"], sort=False).all().items() if same]


def without_repeats(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The tables less the rows of an online dataset that only repeat the offline one's."""
    repeated = repeated_datasets(tables["markets"]) if "markets" in tables else []

    def once(table: pd.DataFrame) -> pd.DataFrame:
        if not {"asset", "dataset"} <= set(table):
            return table
        offline = table.loc[table["dataset"] == "offline", "asset"]
        return table[~((table["dataset"] == "online") & table["asset"].isin(set(repeated) & set(offline)))]

    return {name: once(table) if repeated else table for name, table in tables.items()}

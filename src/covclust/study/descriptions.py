"""What each cluster is like, and which groups it holds."""

import numpy as np
import pandas as pd

from covclust.names.sheet import MarketsSheet

KEYS = ["algorithm", "truth", "cluster"]


def described(assignments: pd.DataFrame, d: np.ndarray, increments: pd.DataFrame) -> pd.DataFrame:
    """The rows of clusters.csv: each cluster's size, most typical market and median volatility."""
    rows, deviations = [], increments.std()
    for keys, members in assignments.groupby(KEYS, sort=False)["market"]:
        inside = increments.columns.get_indexer(members)
        typical = members.iloc[d[np.ix_(inside, inside)].sum(axis=1).round(9).argmin()]
        rows.append((*keys, len(members), typical, deviations.iloc[inside].median()))
    return _by_cluster(pd.DataFrame(rows, columns=[*KEYS, "markets", "typical", "volatility"]))


def crossed_with_groups(assignments: pd.DataFrame, sheet: MarketsSheet) -> pd.DataFrame:
    """The rows of cluster_groups.csv: how many markets of each group a cluster holds, if any."""
    scored = assignments[assignments["truth"].isin(list(sheet.groups))]
    groups = [
        sheet.groups[truth][market] for truth, market in zip(scored["truth"], scored["market"], strict=True)
    ]
    counts = scored.assign(group=groups).groupby([*KEYS, "group"], sort=False).size()
    return _by_cluster(counts.reset_index(name="markets"))


def _by_cluster(rows: pd.DataFrame) -> pd.DataFrame:
    cells = rows.groupby(KEYS[:2], sort=False).ngroup()
    return rows.iloc[np.lexsort([rows["cluster"], cells])].reset_index(drop=True)

"""Each measure and algorithm on real series whose groups are known, beside SciPy's usual recipe."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, get_args

import numpy as np
import pandas as pd
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from benchmarks.measuring import print_table
from covclust import misclassification_rate, pairwise_dissimilarity, read_series
from covclust.core.choices import Algorithm
from covclust.core.clustering import cluster, variant_for
from covclust.core.measures import MEASURES
from covclust.jobs.home import PRESETS

ALGORITHMS = get_args(Algorithm)


class Panel(NamedTuple):
    title: str
    #: Monthly, in percent.
    returns: pd.DataFrame
    groups: pd.Series


def markets_in(columns: pd.Index) -> pd.DataFrame:
    """The rows of the paper's markets sheet that these columns name, indexed by the columns."""
    sheet = pd.read_csv(PRESETS / "markets.tsv", sep="\t", keep_default_na=False)
    spellings = (sheet["market"] + "|" + sheet["aliases"]).str.upper().str.split("|").explode()
    spellings = spellings.str.normalize("NFKD").str.replace(r"[^ -~]", "", regex=True)  # drops accents
    found = spellings.map(dict(zip(columns.str.upper(), columns, strict=True))).dropna()
    found = found.groupby(level=0).first()
    return sheet.loc[found.index].set_axis(found.tolist())


def panels(data: Path) -> Iterator[Panel]:
    stocks = read_series(data / "panels/us_stocks_monthly.csv")
    sectors = pd.read_csv(data / "panels/us_stocks_sectors.csv", index_col="Symbol")["Sector"]
    stocks = stocks.loc[:, stocks.columns.isin(sectors.index)]
    yield Panel("US stocks by sector", 100 * stocks.pct_change()[1:], sectors[stocks.columns])

    assets = data / "panels/multi_asset_returns.csv"
    classes = pd.read_csv(assets, skiprows=1, nrows=1, index_col=0).iloc[0]
    yield Panel("Assets by class", 100 * read_series(assets), classes)

    indices = read_series(data / "msci/usd2.xls")
    sheet = markets_in(indices.columns)
    returns = 100 * indices[sheet.index].pct_change().loc["2005-06":"2019-11"]  # the paper's offline months
    for truth in "development", "region":
        yield Panel(f"MSCI by {truth}", returns, sheet[truth])


def percent(labels: np.ndarray, panel: Panel) -> str:
    return f"{100 * misclassification_rate(labels, panel.groups.to_numpy()):.0f}"


def ours(panel: Panel, measure: str, differenced: bool) -> str:
    increments = panel.returns.diff() if differenced else panel.returns
    d, lengths = pairwise_dissimilarity(increments.to_numpy(), measure), increments.count().to_numpy()
    k, variant = panel.groups.nunique(), variant_for(measure)
    return " / ".join(
        percent(cluster(d, k, name, lengths=lengths, variant=variant), panel) for name in ALGORITHMS
    )


def scipy_recipe(panel: Panel) -> str:
    d = np.sqrt(2 * (1 - panel.returns.corr().to_numpy()))
    return percent(
        fcluster(linkage(squareform(d, checks=False), "ward"), panel.groups.nunique(), "maxclust"), panel
    )


def rows(cases: list[Panel]) -> Iterator[list[str]]:
    for measure, entry in MEASURES.items():
        yield [f"`{measure}`", *(ours(panel, measure, entry.input == "changes") for panel in cases)]
    yield ["`correlation`, `--series returns`", *(ours(panel, "correlation", False) for panel in cases)]
    yield ["SciPy: correlation, Ward", *map(scipy_recipe, cases)]
    yield ["All in one cluster", *(percent(np.zeros(len(panel.groups)), panel) for panel in cases)]


def main() -> None:
    if not (folder := os.environ.get("COVCLUST_DATA")):
        print("Skipped. To include it, set COVCLUST_DATA to a folder with the real data.")
        return
    cases = list(panels(Path(folder)))
    titles = (f"{panel.title} ({len(panel.groups)}, k = {panel.groups.nunique()})" for panel in cases)
    print_table([f"% misclassified: {' / '.join(ALGORITHMS)}", *titles], rows(cases))

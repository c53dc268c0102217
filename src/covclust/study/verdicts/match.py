"""Do the clusters follow a ground truth, and do they agree with the paper's?"""

from collections.abc import Iterator, Mapping

import pandas as pd

from covclust.inference.pooling import SIGNIFICANT
from covclust.study.claims import FAILS, HOLDS, IN_PART, UNTESTED
from covclust.study.evidence import ALL_ASSETS
from covclust.study.verdicts.row import Verdict, of_count, of_test

MATCH, MAIN_CLAIM = "match", "the paper's main claim"
SINGLE_CELLS, ONE_CLUSTER = "single cells beat chance", "one cluster does better"
IN_BAND, LISTS = "row order could give the paper's rates", "the paper's lists favour returns"


def verdicts(tables: Mapping[str, pd.DataFrame], beside_paper: bool) -> Iterator[Verdict]:
    pooled = tables["pooled"].sort_values("p_value", kind="stable")
    yield from (of_test(MATCH, test) for test in pooled.itertuples())
    for truth, cells in tables["alike"].groupby("truth", sort=False):
        yield of_count(SINGLE_CELLS, truth, cells["p_value"] < SIGNIFICANT)
        yield of_count(ONE_CLUSTER, truth, cells["rate"] > cells["one_cluster_rate"])
    if beside_paper:
        yield from _beside_the_paper(tables)


def untested(cells: pd.DataFrame) -> Iterator[Verdict]:
    """Without the checks there is only the mean rate."""
    for truth, rate in cells.groupby("truth", sort=False)["rate"].mean().items():
        yield Verdict(MATCH, truth, UNTESTED, rate=rate)


def _beside_the_paper(tables: Mapping[str, pd.DataFrame]) -> Iterator[Verdict]:
    pooled = tables["pooled"]
    found = pooled[pooled["asset"] == ALL_ASSETS].set_index("truth")["found"]
    if {"development", "region"} <= set(found.index):
        yield Verdict(
            MAIN_CLAIM, "", FAILS if not found["development"] else IN_PART if found["region"] else HOLDS
        )
    for asset, cells in tables["checks"].dropna(subset="paper_in_band").groupby("asset", sort=False):
        yield of_count(IN_BAND, "", cells["paper_in_band"], asset=asset)
    if len(favours := tables["names"].groupby(["asset", "dataset"])["favours"].first()):
        yield of_count(LISTS, "development", favours == "returns")

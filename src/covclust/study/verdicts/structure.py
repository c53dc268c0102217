"""What can be said without a ground truth: are there groups, are they stable, and is there long memory?"""

from collections.abc import Iterator, Mapping

import pandas as pd

from covclust.study.hurst_gaps import HIGHER, LOWER
from covclust.study.verdicts.row import Verdict, of_count, spread_of

SEPARATE_GROUPS, STABLE = "datasets have separate groups", "clusters are stable"
ABOVE_BAND, BELOW_BAND = "H is above its band", "H is below its band"
PAPER_INPUT = "H of the paper's input"

#: The usual rule of thumb for a stable cluster.
STABLE_JACCARD = 0.75
#: A gap in H that is worth a sentence.
OTHER_HURST = 0.05


def verdicts(tables: Mapping[str, pd.DataFrame]) -> Iterator[Verdict]:
    counts = tables["cluster_counts"]["k"]
    yield of_count(SEPARATE_GROUPS, "", counts > 1, **spread_of(counts[counts > 1]))
    if "stability" in tables and len(jaccard := tables["stability"]["jaccard"]):
        yield of_count(STABLE, "", jaccard >= STABLE_JACCARD, **spread_of(jaccard))
    yield from _memory(tables["roughness"].dropna(subset="hurst").query("dataset == 'offline'"))


def _memory(markets: pd.DataFrame) -> Iterator[Verdict]:
    for asset, rows in markets.groupby("asset", sort=False):
        means = {
            "value": rows["hurst"].mean(),
            "low": rows["null_q05"].mean(),
            "high": rows["null_q95"].mean(),
        }
        yield of_count(ABOVE_BAND, "", rows["hurst"] > rows["null_q95"], asset=asset, **means)
        yield of_count(BELOW_BAND, "", rows["hurst"] < rows["null_q05"], asset=asset, **means)
        theirs = rows["paper_input_hurst"].mean()
        if abs(gap := theirs - means["value"]) > OTHER_HURST:
            yield Verdict(PAPER_INPUT, "", HIGHER if gap > 0 else LOWER, asset, value=theirs)

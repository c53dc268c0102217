"""Each claim of the paper beside our figure, with a verdict."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import pandas as pd

from covclust.config.assets import DATASETS
from covclust.study import paper
from covclust.study.comparison import CELL

HOLDS, IN_PART, FAILS, UNTESTED = "holds", "holds in part", "does not hold", "not tested"


class Claim(NamedTuple):
    claim: str
    ours: str
    verdict: str
    paper: str = ""  # what the paper's own Table 2 gives by the same test


def verdict(met: Iterable[bool]) -> str:
    outcomes = list(met)
    return HOLDS if all(outcomes) else IN_PART if any(outcomes) else FAILS


def overall(verdicts: Iterable[str]) -> str:
    """One verdict from those under several readings. A claim is refuted only if it fails under all."""
    given = set(verdicts)
    return given.pop() if len(given) == 1 else IN_PART if given & {HOLDS, IN_PART} else UNTESTED


def claims(misclassification: pd.DataFrame, by_reading: pd.DataFrame) -> pd.DataFrame:
    """The claims that these results can test. `by_reading` has the simulation's, under each reading."""
    printed = pd.Series({cell: paper.printed_rate(*cell) for cell in paper.TABLE_2}).rename_axis(CELL)
    ours = misclassification.set_index(CELL)["rate"]
    shared = printed.index.intersection(ours.index)
    found = [
        claim._replace(paper=own.ours)
        for claim, own in zip(_market_claims(ours[shared]), _market_claims(printed[shared]), strict=True)
    ]
    found += [_over_readings(readings) for _, readings in by_reading.groupby("claim", sort=False)]
    return pd.DataFrame(found, columns=Claim._fields, dtype=str)


def _market_claims(rates: pd.Series) -> Iterator[Claim]:
    by_truth = rates.unstack("truth").reindex(columns=["region", "development"]).dropna()
    if by_truth.empty:
        return
    gap = (by_truth["region"] - by_truth["development"]).round(12)
    yield Claim(
        "Development level has a lower rate than region in every cell",
        f"lower in {(gap > 0).sum()} of {len(gap)} cells",
        verdict(gap > 0),
    )
    # The size follows the paper's sentence on each algorithm's own dataset, so it is about those cells.
    own = gap.index.get_level_values("dataset") == gap.index.get_level_values("algorithm")
    if own.any():
        # The paper does not say whether it means points or a share of the rate, so either reading counts.
        points, share = gap[own], (gap / by_truth["region"])[own].fillna(0).round(12)
        in_points, in_share = points.between(0.3, 0.5), share.between(0.3, 0.5)
        yield Claim(
            "It is lower by 30 to 50%",
            f"on each algorithm's own dataset, by {100 * points.min():.0f} to {100 * points.max():.0f} "
            f"points ({in_points.sum()} of {len(points)} cells in range), or {share.min():.0%} to "
            f"{share.max():.0%} of the rate ({in_share.sum()} in range)",
            verdict(max(in_points, in_share, key=sum)),
        )
    by_dataset = by_truth["development"].unstack("dataset").reindex(columns=DATASETS).dropna()
    if not by_dataset.empty:
        offline = by_dataset.index.get_level_values("algorithm") == "offline"
        advantage = (by_dataset["online"] - by_dataset["offline"]).where(offline, lambda others: -others)
        yield Claim(
            "By development level, each algorithm does best on its own dataset",
            f"better in {(advantage > 0).sum()} of {len(advantage)} comparisons"
            + (f", tied in {ties}" if (ties := (advantage == 0).sum()) else ""),
            verdict(advantage >= 0),  # a tie for the best is the best, as in the paper's own table
        )


def _over_readings(readings: pd.DataFrame) -> Claim:
    """A claim over all readings, with the figure of the reading kindest to the paper."""
    verdicts = readings["verdict"]
    kindest = readings.loc[verdicts.map([HOLDS, IN_PART, UNTESTED, FAILS].index).idxmin()]
    tally = ", ".join(
        f"{name} under {count}"
        for name in (HOLDS, IN_PART, FAILS, UNTESTED)
        if (count := sum(verdicts == name))
    )
    return Claim(
        kindest["claim"],
        f"of {len(readings)} readings, {tally}. With {paper.MEASURES[kindest['measure']]} and "
        f"{kindest['row_order']} rows, {kindest['ours']}",
        overall(verdicts),
    )

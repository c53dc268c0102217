"""Each claim of the paper beside our figure, with a verdict."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from covclust.config.assets import DATASETS
from covclust.study import paper
from covclust.study.comparison import CELL

NEAR_ZERO = 0.05


class Claim(NamedTuple):
    claim: str
    ours: str
    verdict: str
    paper: str = ""  # what the paper's own Table 2 gives by the same test


def claims(misclassification: pd.DataFrame, simulation: pd.DataFrame | None) -> pd.DataFrame:
    """The claims that these results can test."""
    printed = pd.Series({cell: paper.printed_rate(*cell) for cell in paper.TABLE_2}).rename_axis(CELL)
    ours = misclassification.set_index(CELL)["rate"]
    shared = printed.index.intersection(ours.index)
    found = [
        claim._replace(paper=own.ours)
        for claim, own in zip(_market_claims(ours[shared]), _market_claims(printed[shared]), strict=True)
    ]
    if simulation is not None:
        found += _simulation_claims(simulation)
    return pd.DataFrame(found, columns=Claim._fields, dtype=str)


def verdict(met: pd.Series) -> str:
    return "holds" if met.all() else "holds in part" if met.any() else "does not hold"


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
    # The paper does not say whether it means points or a share of the rate, so either reading counts.
    share = (gap / by_truth["region"]).round(12)
    in_points, in_share = gap.between(0.3, 0.5), share.between(0.3, 0.5)
    yield Claim(
        "It is lower by 30 to 50%",
        f"by {100 * gap.min():.0f} to {100 * gap.max():.0f} points ({in_points.sum()} of {len(gap)} cells in "
        f"range), or {share.min():.0%} to {share.max():.0%} of the rate ({in_share.sum()} in range)",
        verdict(max(in_points, in_share, key=sum)),
    )
    by_dataset = by_truth["development"].unstack("dataset").reindex(columns=DATASETS).dropna()
    if not by_dataset.empty:
        own = by_dataset.index.get_level_values("algorithm") == "offline"
        advantage = (by_dataset["online"] - by_dataset["offline"]).where(own, lambda others: -others)
        yield Claim(
            "By development level, each algorithm does best on its own dataset",
            f"better in {(advantage > 0).sum()} of {len(advantage)} comparisons"
            + (f", tied in {ties}" if (ties := (advantage == 0).sum()) else ""),
            verdict(advantage > 0),
        )


def _simulation_claims(simulation: pd.DataFrame) -> Iterator[Claim]:
    own = simulation[(simulation["measure"] == "paper") & (simulation["dataset"] == simulation["algorithm"])]
    if own.empty:
        return
    rates = own.pivot(index=["case", "t"], columns="algorithm", values="rate")
    first, last = (rates.xs(t, level="t").stack() for t in (own["t"].min(), own["t"].max()))
    yield Claim(
        "The simulated rates fall towards 0",
        f"from {first.mean():.0%} on average to between {last.min():.0%} and {last.max():.0%} at "
        f"t = {own['t'].max()}; we count {NEAR_ZERO:.0%} or less as near 0",
        verdict(last <= NEAR_ZERO),
    )
    means = rates.groupby("case").mean()
    lead = means["offline"] - means["online"]
    if "monotonic" in lead:
        points, share = lead["monotonic"], lead["monotonic"] / (means.loc["monotonic", "offline"] or 1)
        in_range = 0.05 <= points <= 0.1 or 0.05 <= share <= 0.1
        yield Claim(
            "In the monotonic case, online is 5 to 10% better than offline",
            f"{_lead(points)} ({abs(share):.1%} of the rate)"
            + (", so the direction holds and the size does not" if points > 0 and not in_range else ""),
            verdict(pd.Series([points > 0, in_range])),
        )
    if "periodic" in lead:
        yield Claim(
            "In the periodic case, online is worse than offline",
            _lead(lead["periodic"]),
            verdict(pd.Series([lead["periodic"] < 0])),
        )


def _lead(points: float) -> str:
    return f"averaged over t, online is {100 * abs(points):.1f} points {'better' if points > 0 else 'worse'}"

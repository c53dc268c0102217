"""What a verdict is, and the paper's claims about markets beside our figures."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import pandas as pd

from covclust.config.assets import DATASETS
from covclust.study import paper
from covclust.study.comparison import CELL

HOLDS, IN_PART, FAILS, UNTESTED = "holds", "holds in part", "does not hold", "not tested"

DIRECTION = "Most errors put developed markets with emerging ones in equity, and the reverse in CDS"
_USUAL_STRAYS = {"equity": "developed", "cds": "emerging"}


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


def market_claims(misclassification: pd.DataFrame) -> list[Claim]:
    """The claims about markets that these results can test."""
    printed = pd.Series({cell: paper.printed_rate(*cell) for cell in paper.TABLE_2}).rename_axis(CELL)
    ours = misclassification.set_index(CELL)["rate"]
    shared = printed.index.intersection(ours.index)
    return [
        claim._replace(paper=own.ours)
        for claim, own in zip(_judged(ours[shared]), _judged(printed[shared]), strict=True)
    ]


def direction_claim(misclassification: pd.DataFrame, misclassified: pd.DataFrame) -> Iterator[Claim]:
    """What the paper says of its Table 3. That meets it only with an asset's two cells taken together."""
    in_table_3 = "truth == 'development' and dataset == algorithm"
    cells, strays = misclassification.query(in_table_3), misclassified.query(in_table_3)
    assets = [asset for asset in _USUAL_STRAYS if asset in set(cells["asset"])]
    if not assets or not set(strays["group"]) <= set(_USUAL_STRAYS.values()):
        return
    datasets = set(zip(cells["asset"], cells["dataset"], strict=True))
    printed = [
        (asset, "emerging" if put_with == "developed" else "developed")
        for (asset, dataset, put_with), markets in paper.TABLE_3.items()
        if (asset, dataset) in datasets
        for _ in markets
    ]
    ours, met = _directions(strays, assets)
    theirs, _ = _directions(pd.DataFrame(printed, columns=["asset", "group"]), assets)
    yield Claim(DIRECTION, ours, verdict(met), theirs)


def _directions(strays: pd.DataFrame, assets: list[str]) -> tuple[str, list[bool]]:
    usual = [strays.loc[strays["asset"] == asset, "group"] == _USUAL_STRAYS[asset] for asset in assets]
    counts = (
        f"{errors.sum()} of {len(errors)} in {asset.replace('cds', 'CDS')}"
        for asset, errors in zip(assets, usual, strict=True)
    )
    return f"errors that go that way: {' and '.join(counts)}", [errors.mean() > 0.5 for errors in usual]


def span(rates: pd.Series, unit: str = "%") -> str:
    """The range of some rates, in whole percent."""
    return " to ".join(dict.fromkeys(f"{100 * rate:z.0f}" for rate in (rates.min(), rates.max()))) + unit


def _judged(rates: pd.Series) -> Iterator[Claim]:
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
        sizes = {" points": gap[own], "% of the rate": (gap / by_truth["region"])[own].fillna(0).round(12)}
        in_range = {unit: size.between(0.3, 0.5) for unit, size in sizes.items()}
        kinder = max(in_range, key=lambda unit: in_range[unit].sum())
        yield Claim(
            "It is lower by 30 to 50%",
            f"lower by {span(sizes[kinder], kinder)} where each algorithm runs on its own dataset, "
            f"with {in_range[kinder].sum()} of {own.sum()} cells in the claimed range",
            verdict(in_range[kinder]),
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

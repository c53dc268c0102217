"""The paper's claims about its simulation, judged under each reading of it and over all of them.

A reading is a measure (the text's, or that of the authors' code) and an order of the rows.
"""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from covclust.study import paper
from covclust.study.claims import (
    FAILS,
    HOLDS,
    IN_PART,
    UNTESTED,
    Claim,
    market_claims,
    overall,
    span,
    verdict,
)

READING = ["measure", "row_order"]
LIMIT = "The simulated rates fall towards 0"

NEAR_ZERO = 0.05
#: A rate has stopped falling if it keeps this share of itself on paths at least `LONGER` times as long.
PLATEAU, LONGER = 0.75, 3


def claim_tables(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """claims.csv and claim_readings.csv, from `misclassification` and the simulation's tables, if any."""
    lengths, windows = tables.get("lengths"), tables.get("windows")
    by_reading = claims_by_reading(tables.get("readings"), lengths, windows)
    found = market_claims(tables["misclassification"])
    for claim, rows in by_reading.groupby("claim", sort=False):
        found.append(limit_claim(tables["readings"], lengths, windows) if claim == LIMIT else _kindest(rows))
    return {"claims": pd.DataFrame(found, columns=Claim._fields, dtype=str), "claim_readings": by_reading}


def claims_by_reading(
    readings: pd.DataFrame | None, lengths: pd.DataFrame | None, windows: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The rows of claim_readings.csv, from those of readings.csv, lengths.csv and windows.csv."""
    rows = []
    for reading, rates in [] if readings is None else as_in_paper(readings).groupby(READING, sort=False):
        found = [limit_claim(rates, lengths, windows), *_leads(rates)]
        rows += [(claim.claim, *reading, claim.ours, claim.verdict) for claim in found]
    table = pd.DataFrame(rows, columns=["claim", *READING, "ours", "verdict"], dtype=str)
    return table.sort_values(["claim", *READING], key=_in_order, ignore_index=True)


def _in_order(column: pd.Series) -> pd.Series:
    """Claims as they come, and the text's measure before the code's."""
    order = list(paper.MEASURES if column.name == "measure" else column.unique())
    return column.map(order.index)


def as_in_paper(rates: pd.DataFrame) -> pd.DataFrame:
    """The rows of the paper's measures and of its two algorithms, each on its own dataset."""
    return rates[rates["measure"].isin(paper.MEASURES) & (rates["dataset"] == rates["algorithm"])]


def limit_claim(readings: pd.DataFrame, lengths: pd.DataFrame | None, windows: pd.DataFrame | None) -> Claim:
    """Whether the rates fall towards 0, under the readings that `readings` has.

    The paper says that it used one window, so only that can bear the claim out in full. Its text allows any
    other, so only their failure too can refute it. The authors' code has no other.
    """
    rates = as_in_paper(readings)
    ours, judged = _one_window(rates, lengths)
    if judged == HOLDS or "paper" not in set(rates["measure"]):
        return Claim(LIMIT, ours, judged)
    more, with_short = _short_windows(windows)
    return Claim(LIMIT, f"{ours}; {more}", overall([judged, with_short]))


def _one_window(rates: pd.DataFrame, lengths: pd.DataFrame | None) -> tuple[str, str]:
    longer = None if lengths is None else as_in_paper(lengths).merge(rates[READING].drop_duplicates())
    if longer is None or longer.empty:
        longer = rates[rates["t"] == rates["t"].max()].assign(length=1, se=0)  # One length is no trend.
        at = "the last step"
    else:
        at = f"{longer['length'].max():,} values"
    return (
        f"with the paper's one window, {span(_longest(longer))} of paths are misclassified at {at}",
        _towards_zero(longer, ["case", *READING, "algorithm"]),
    )


def _short_windows(windows: pd.DataFrame | None) -> tuple[str, str]:
    as_claimed = "condition == 'clean' and dataset == algorithm"
    if windows is None or (short := windows.dropna(subset="window").query(as_claimed)).empty:
        return "short windows, which it allows, were not tried", UNTESTED
    sizes = " to ".join(f"{size:.0f}" for size in short["window"].agg(["min", "max"]).unique())
    offline = span(_longest(short[short["algorithm"] == "offline"]))
    return (
        f"with windows of {sizes}, which it allows, Algorithm 1 misclassifies {offline} "
        f"at {short['length'].max():,}",
        _towards_zero(short, ["case", "window", "algorithm", "beta"]),
    )


def _longest(rates: pd.DataFrame) -> pd.Series:
    return rates.loc[rates["length"] == rates["length"].max(), "rate"]


def _towards_zero(rates: pd.DataFrame, curve: list[str]) -> str:
    """The claim is about a limit, so no one length can refute it. A plateau on longer paths does."""
    by_length = rates.pivot(index=curve, columns="length")
    means, errors = by_length["rate"], by_length["se"].fillna(0)
    last = means.columns[-1]
    near_zero, far_shorter = means[last] <= NEAR_ZERO, means.columns[LONGER * means.columns <= last]
    if far_shorter.empty:
        return verdict(near_zero) if near_zero.any() else UNTESTED
    before = far_shorter[-1]
    fall, noise = means[before] - means[last], np.hypot(errors[before], errors[last])
    return verdict(near_zero | ((means[last] < PLATEAU * means[before]) & (fall > 2 * noise)))


def _leads(rates: pd.DataFrame) -> Iterator[Claim]:
    means = rates.pivot_table(index="case", columns="algorithm", values="rate")
    lead = (means["offline"] - means["online"]).round(3)  # A gap that prints as 0.0 points is none.
    if "monotonic" in lead:
        points, share = lead["monotonic"], lead["monotonic"] / (means.loc["monotonic", "offline"] or 1)
        in_range = any(0.05 <= round(size, 3) <= 0.1 for size in (points, share))
        yield Claim(
            "In the monotonic case, online is 5 to 10% better than offline",
            _lead(points) + (f" ({abs(share):.1%} of the rate)" if points else ""),
            verdict([points > 0, in_range]),
        )
    if "periodic" in lead:
        yield Claim(
            "In the periodic case, online is worse than offline",
            _lead(lead["periodic"]),
            verdict([lead["periodic"] < 0]),
        )


def _lead(points: float) -> str:
    if not points:
        return "online is level with offline on average"
    return f"online averages {100 * abs(points):.1f} points {'better' if points > 0 else 'worse'}"


def _kindest(readings: pd.DataFrame) -> Claim:
    """A claim over all readings, with the figure of the reading kindest to the paper."""
    verdicts = readings["verdict"]
    kindest = readings.loc[verdicts.map([HOLDS, IN_PART, FAILS].index).idxmin()]
    partly = f", and partly under {count}" if (count := sum(verdicts == IN_PART)) else ""
    return Claim(
        kindest["claim"],
        f"{kindest['ours']} with {paper.MEASURES[kindest['measure']]} and {kindest['row_order']} rows; "
        f"true under {sum(verdicts == HOLDS)} of {len(readings)} readings{partly}",
        overall(verdicts),
    )

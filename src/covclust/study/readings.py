"""The paper's claims about its simulation, judged under each reading of it.

A reading is a measure (the text's, or that of the authors' code) and an order of the rows.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from covclust.study import paper
from covclust.study.claims import UNTESTED, Claim, verdict

READING = ["measure", "row_order"]
LIMIT = "The simulated rates fall towards 0"

NEAR_ZERO = 0.05
#: A rate has stopped falling if it keeps this share of itself on paths at least `LONGER` times as long.
PLATEAU, LONGER = 0.75, 3


def claims_by_reading(readings: pd.DataFrame | None, lengths: pd.DataFrame | None) -> pd.DataFrame:
    """The rows of claim_readings.csv, from those of readings.csv and lengths.csv."""
    rows = []
    for reading, rates in [] if readings is None else as_in_paper(readings).groupby(READING, sort=False):
        longer = None if lengths is None else as_in_paper(lengths).merge(rates[READING].head(1))
        found = [_limit(rates, longer), *_leads(rates)]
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


def _limit(rates: pd.DataFrame, longer: pd.DataFrame | None) -> Claim:
    """The claim is about a limit, so no one length can refute it. A plateau on longer paths does."""
    if longer is None or longer.empty or longer["length"].max() < LONGER * longer["length"].min():
        last = rates.loc[rates["t"] == rates["t"].max(), "rate"]
        ours = f"the rates end at {_span(last)}, and no longer paths were tried"
        return Claim(LIMIT, ours, verdict(last <= NEAR_ZERO) if last.min() <= NEAR_ZERO else UNTESTED)
    by_length = longer.pivot(index=["case", "algorithm"], columns="length")
    means, errors = by_length["rate"], by_length["se"].fillna(0)
    last = means.columns[-1]
    before = means.columns[LONGER * means.columns <= last][-1]
    fall, noise = means[before] - means[last], np.hypot(errors[before], errors[last])
    falling = (means[last] < PLATEAU * means[before]) & (fall > 2 * noise)
    levels = ", ".join(f"{_span(means[length])} at {length:,}" for length in means)
    return Claim(
        LIMIT, f"the rates are {levels} values a path", verdict(falling | (means[last] <= NEAR_ZERO))
    )


def _leads(rates: pd.DataFrame) -> Iterator[Claim]:
    means = rates.pivot_table(index="case", columns="algorithm", values="rate")
    lead = (means["offline"] - means["online"]).round(3)  # A gap that prints as 0.0 points is none.
    if "monotonic" in lead:
        points, share = lead["monotonic"], lead["monotonic"] / (means.loc["monotonic", "offline"] or 1)
        in_range = any(0.05 <= round(size, 3) <= 0.1 for size in (points, share))
        yield Claim(
            "In the monotonic case, online is 5 to 10% better than offline",
            f"{_lead(points)} ({abs(share):.1%} of the rate)"
            + (", so the direction holds and the size does not" if points > 0 and not in_range else ""),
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
        return "online is level with offline on average over t"
    return f"online is {100 * abs(points):.1f} points {'better' if points > 0 else 'worse'} on average over t"


def _span(rates: pd.Series) -> str:
    return " to ".join(dict.fromkeys(f"{100 * rate:.0f}" for rate in (rates.min(), rates.max()))) + "%"

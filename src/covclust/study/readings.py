"""The paper's claims about its simulation, judged under each reading of it and over all of them.

A reading is a measure (the text's, or that of the authors' code) and an order of the rows.
"""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from covclust.config.simulation import IDENTICAL_GROUPS
from covclust.study import paper
from covclust.study.claims import (
    FAILS,
    HOLDS,
    IN_PART,
    UNTESTED,
    Claim,
    direction_claim,
    market_claims,
    overall,
    span,
    verdict,
)
from covclust.study.method_claims import log_star_claim, theorem_claim
from covclust.study.trends import longest, towards_zero

READING = ["measure", "row_order"]
LIMIT = "The simulated rates fall towards 0"
DOWN_AND_UP = "In the periodic case, the rates go down and up"


def claim_tables(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """claims.csv and claim_readings.csv, from the markets' tables and the simulation's, if any."""
    readings, lengths, windows, controls = map(tables.get, ["readings", "lengths", "windows", "controls"])
    by_reading = claims_by_reading(readings, lengths, windows, controls)
    found = market_claims(tables["misclassification"])
    for claim, rows in by_reading.groupby("claim", sort=False):
        found.append(limit_claim(readings, lengths, windows) if claim == LIMIT else _kindest(rows))
    if controls is not None:
        found.append(log_star_claim(readings, controls))
    if readings is not None:
        found.append(theorem_claim(tables.get("theorem")))
    if "misclassified" in tables:
        found += direction_claim(tables["misclassification"], tables["misclassified"])
    return {"claims": pd.DataFrame(found, columns=Claim._fields, dtype=str), "claim_readings": by_reading}


def claims_by_reading(
    readings: pd.DataFrame | None,
    lengths: pd.DataFrame | None,
    windows: pd.DataFrame | None,
    controls: pd.DataFrame | None,
) -> pd.DataFrame:
    """The rows of claim_readings.csv, from the simulation's tables of these names."""
    rows = []
    for reading, rates in [] if readings is None else as_in_paper(readings).groupby(READING, sort=False):
        found = [limit_claim(rates, lengths, windows), *_leads(rates, controls), *_down_and_up(rates)]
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


def one_window_rates(rates: pd.DataFrame, lengths: pd.DataFrame | None) -> pd.DataFrame:
    """These readings' rates on longer paths, or else at the last step, which has the `length` 1."""
    longer = None if lengths is None else as_in_paper(lengths).merge(rates[READING].drop_duplicates())
    if longer is None or longer.empty:
        return rates[rates["t"] == rates["t"].max()].assign(length=1, se=0)
    return longer


def _one_window(rates: pd.DataFrame, lengths: pd.DataFrame | None) -> tuple[str, str]:
    longer = one_window_rates(rates, lengths)
    length = longer["length"].max()
    at = f"{length:,} values" if length > 1 else "the last step"
    return (
        f"with the paper's one window, {span(longest(longer))} of paths are misclassified at {at}",
        towards_zero(longer),
    )


def _short_windows(windows: pd.DataFrame | None) -> tuple[str, str]:
    as_claimed = "condition == 'clean' and dataset == algorithm"
    if windows is None or (short := windows.dropna(subset="window").query(as_claimed)).empty:
        return "short windows, which it allows, were not tried", UNTESTED
    sizes = " to ".join(f"{size:.0f}" for size in short["window"].agg(["min", "max"]).unique())
    offline = span(longest(short[short["algorithm"] == "offline"]))
    return (
        f"with windows of {sizes}, which it allows, Algorithm 1 misclassifies {offline} "
        f"at {short['length'].max():,}",
        towards_zero(short),
    )


def _leads(rates: pd.DataFrame, controls: pd.DataFrame | None) -> Iterator[Claim]:
    """Net of the lead that the online dataset's smaller sample gives on identical groups, if that was run."""
    means = rates.pivot_table(index="case", columns="algorithm", values="rate")
    gross, artefacts = means["offline"] - means["online"], _artefacts(rates, controls)
    lead = gross.sub(artefacts["lead"], fill_value=0).round(3)  # A gap that prints as 0.0 points is none.

    def net_of(case: str) -> str:
        if case not in artefacts.index:
            return ""
        points, error = 100 * artefacts.loc[case]
        error = f" ± {error:.1f}" if error > 0 else ""
        raw = _lead(round(gross[case], 3)).removeprefix("online ")
        return f", net of its lead of {points:z.1f}{error} on identical groups (before that, it {raw})"

    if "monotonic" in lead:
        points, share = lead["monotonic"], lead["monotonic"] / (means.loc["monotonic", "offline"] or 1)
        in_range = any(0.05 <= round(size, 3) <= 0.1 for size in (points, share))
        yield Claim(
            "In the monotonic case, online is 5 to 10% better than offline",
            _lead(points) + (f" ({abs(share):.1%} of the rate)" if points else "") + net_of("monotonic"),
            verdict([points > 0, in_range]),
        )
    if "periodic" in lead:
        yield Claim(
            "In the periodic case, online is worse than offline",
            _lead(lead["periodic"]) + net_of("periodic"),
            verdict([lead["periodic"] < 0]),
        )


def _artefacts(rates: pd.DataFrame, controls: pd.DataFrame | None) -> pd.DataFrame:
    """By case: online's mean lead on identical groups under this reading, with a bound on its error."""
    if controls is None:
        return pd.DataFrame(columns=["lead", "se"], dtype=float)
    rows = controls[controls["control"] == IDENTICAL_GROUPS].merge(rates[READING].drop_duplicates())
    steps = rows.pivot(index=["case", "t"], columns="algorithm", values=["rate", "se"])
    lead = steps["rate", "offline"] - steps["rate", "online"]
    error = np.hypot(steps["se", "offline"], steps["se", "online"])
    return pd.DataFrame({"lead": lead, "se": error}).groupby("case").mean()


def _lead(points: float) -> str:
    if not points:
        return "online is level with offline on average"
    return f"online averages {100 * abs(points):.1f} points {'better' if points > 0 else 'worse'}"


def _down_and_up(rates: pd.DataFrame) -> Iterator[Claim]:
    """Each algorithm's lowest rate must lie two standard errors below both its first and its last."""
    periodic = rates[rates["case"] == "periodic"].sort_values("t")
    if periodic["t"].nunique() < 3:
        return
    turns, ours = [], []
    for name, algorithm in ("Algorithm 1", "offline"), ("Algorithm 2", "online"):
        curve = periodic.loc[periodic["algorithm"] == algorithm, ["rate", "se"]].fillna(0)
        ends, lowest = curve.iloc[[0, -1]], curve.iloc[curve["rate"].argmin()]
        turns.append((ends["rate"] - lowest["rate"] > 2 * np.hypot(ends["se"], lowest["se"])).all())
        first, last = ends["rate"]
        ours.append(f"{name} goes from {first:.0%} to {lowest['rate']:.0%} and ends at {last:.0%}")
    yield Claim(DOWN_AND_UP, ", ".join(ours), verdict(turns))


def _kindest(readings: pd.DataFrame) -> Claim:
    """A claim over all readings, with the figure of the reading kindest to the paper."""
    verdicts = readings["verdict"]
    kindest = readings.loc[verdicts.map([HOLDS, IN_PART, FAILS].index).idxmin()]
    partly = f", and partly under {count}" if (count := sum(verdicts == IN_PART)) else ""
    return Claim(
        kindest["claim"],
        f"with {paper.MEASURES[kindest['measure']]} and {kindest['row_order']} rows, {kindest['ours']}; "
        f"true under {sum(verdicts == HOLDS)} of {len(readings)} readings{partly}",
        overall(verdicts),
    )

"""The page's sentences and tables on the simulation."""

from dataclasses import replace

import pandas as pd

from covclust.core.errors import counted
from covclust.core.measures import MEASURES
from covclust.report.page.listing import crossed
from covclust.report.results import ALGORITHMS, Results, measures_in, where, with_short_window
from covclust.report.tables.model import Table
from covclust.report.wording import capital, joined, measure_name, percents
from covclust.study import paper
from covclust.study.claims import FAILS, HOLDS, IN_PART
from covclust.study.readings import NEAR_ZERO, as_in_paper, limit_claim

TRENDS = {
    HOLDS: "falls towards zero",
    IN_PART: "falls towards zero only under some settings",
    FAILS: "does not fall towards zero",
}
CONDITIONS = {
    "clean": "as they are",
    "scale": "rescaled",
    "volatility": "given changing volatility",
    "stable": "given heavy tails",
}


def limit(results: Results) -> str:
    """Where the paper's method ends up on long paths."""
    if needs_windows(results):
        return (
            f"In our simulation, the offline algorithm misplaces {percents(windowed(results, False))} of "
            f"long series under the paper's stated settings, and {percents(windowed(results, True))} with "
            "short windows, which it allows."
        )
    claim = limit_claim(results["readings"], results.tables.get("lengths"), results.tables.get("windows"))
    if trend := TRENDS.get(claim.verdict):
        return f"As simulated series grow, the method's error {trend}."
    last = where(_at_highest(results["simulation"], "t"), algorithm="offline")
    shown = [m for m in measures_in(last) if m in paper.MEASURES] or measures_in(last)
    ends = [f"{percents(where(last, measure=m)['rate'])} with {measure_name(m)}" for m in shown]
    return f"In our simulation, the offline algorithm misplaces {joined(ends)}." if ends else ""


def needs_windows(results: Results) -> bool:
    return windowed(results, short=True).max() <= NEAR_ZERO < windowed(results, short=False).min()


def needs_size(results: Results) -> bool:
    return windowed(results, short=True, condition="scale").min() > NEAR_ZERO


def windowed(results: Results, short: bool, end: str = "max", **values: str) -> pd.Series:
    """Rates of windows.csv on the longest paths or the shortest. By default, Algorithm 1's on clean ones."""
    if not results.has("windows"):
        return pd.Series(dtype=float)
    rows = where(results["windows"], **{"condition": "clean", "algorithm": "offline"} | values)
    return where(rows[rows["window"].notna() == short], length=rows["length"].agg(end))["rate"]


def longest(results: Results) -> str:
    rates = _at_highest(as_in_paper(results["lengths"]), "length")
    each = (f"{percents(where(rates, measure=m)['rate'])} with {measure_name(m)}" for m in measures_in(rates))
    return f"On paths of {rates['length'].max():,} values, the two algorithms misplace {joined(each)}."


def stress(results: Results) -> str:
    """The best measure under each condition that takes the paths' size away."""
    ranked = _stressed(results).query("condition != 'clean'").sort_values("rate").groupby("condition")
    best, second = ranked.nth(0).set_index("condition"), ranked.nth(1).set_index("condition")["rate"]
    return " ".join(
        f"With the paths {joined((CONDITIONS[name] for name in won.index), 'or')}, {measure_name(measure)} "
        f"does best and misplaces {percents(won['rate'])}"
        + (f"; the next best misplaces {percents(rest)}." if len(rest := second.filter(won.index)) else ".")
        for measure, won in best.filter(list(CONDITIONS), axis=0).groupby("measure", sort=False)
    )


def stress_table(results: Results) -> Table:
    rows = _stressed(results)
    length, algorithm = rows["length"].iloc[0], ALGORITHMS[rows["algorithm"].iloc[0]]
    rows = rows.sort_values(
        "measure", key=lambda m: m.str.partition(",")[0].map(list(MEASURES).index), kind="stable"
    )
    rows["paths"] = rows["condition"].map(CONDITIONS)
    rows["measure"] = [
        capital(measure_name(m) if m in MEASURES else "the same" + m.removeprefix("paper"))
        for m in rows["measure"]
    ]
    caption = "Simulated paths misplaced. A measure that reads only their size fails once they are rescaled."
    note = f"{algorithm}, on {length:,} values a path; the mean over the cases."
    note += " Paths given heavy tails or changing volatility are rescaled too."
    if "log-euclidean" in measures_in(results["stress"]):
        note += " The log-Euclidean measure is our variant of the paper's, and has short windows."
    return replace(crossed(results, rows, ["measure"], "paths", caption), notes=[note])


def design(results: Results) -> str:
    settings = results.study.simulation
    assert settings is not None
    order = "shuffled before clustering" if settings.row_order == "shuffled" else "left in that order"
    runs = counted(settings.repetitions, "run")
    return (
        f"The curves are means over {runs}. The paper lists its paths group by group. The rows were {order}."
    )


def tables(results: Results) -> list[Table]:
    def table(rows: pd.DataFrame, down: list[str], across: str, which: str) -> list[Table]:
        caption = f"Paths misplaced {which}, with the standard error."
        return [crossed(results, rows, down, across, caption, "case")]

    found = table(
        _at_highest(results["simulation"], "t"), ["measure", "dataset"], "algorithm", "at the last step"
    )
    if results.has("windows"):
        down = ["condition", "length", "algorithm", "beta"]
        found += table(
            results["windows"],
            down,
            "window",
            "by the paper's measure when it has windows, as log-euclidean does",
        )
    if results.has("lengths"):
        down = ["measure", "row_order", "algorithm"]
        found += table(as_in_paper(results["lengths"]), down, "length", "under each reading of the paper")
    if results.has("stress"):
        found += table(
            with_short_window(results), ["length", "algorithm", "measure"], "condition", "under stress"
        )
    return found


def _stressed(results: Results) -> pd.DataFrame:
    """The stress test's mean over the cases, on the longest paths that the most measures were tried on."""
    rates = with_short_window(results)
    length = rates.groupby("length")["measure"].nunique()[::-1].idxmax()
    best = where(results["stress"], length=length).groupby("algorithm")["rate"].mean().idxmin()
    rows = where(rates, length=length, algorithm=best)
    return (
        rows.groupby(["length", "algorithm", "condition", "measure"], sort=False)["rate"].mean().reset_index()
    )


def _at_highest(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    return rows[rows[column] == rows[column].max()]

"""The page's sentences and tables on the simulation."""

import pandas as pd

from covclust.report.results import ALGORITHMS, SIMULATED, Results, measures_in, where
from covclust.report.tables.model import Panel, Table
from covclust.report.wording import NOTHING, capital, joined, measure_name, percent, percents
from covclust.study import paper
from covclust.study.claims import FAILS, HOLDS, IN_PART, overall
from covclust.study.readings import LIMIT, as_in_paper, claims_by_reading

TRENDS = {
    HOLDS: "the error keeps falling as they grow",
    IN_PART: "only in some cases does the error keep falling as they grow",
    FAILS: "longer paths barely help",
}
CONDITIONS = {
    "clean": "as they are",
    "scale": "rescaled",
    "volatility": "given changing volatility",
    "stable": "given heavy tails",
}


def limit(results: Results) -> str:
    """Where the paper's method ends up on long paths, if any were tried."""
    if not (results.has("readings") and results.has("lengths")):
        return ""
    verdicts = where(claims_by_reading(results["readings"], results["lengths"]), claim=LIMIT)["verdict"]
    if not (trend := TRENDS.get(overall(verdicts))):
        return ""
    rates = as_in_paper(results["lengths"])
    longest = where(rates, length=rates["length"].max())["rate"]
    return (
        f"On long simulated paths the paper's method misplaces {percents(longest)}, depending on how the "
        f"paper is read, and {trend}."
    )


def last_step(results: Results) -> str:
    last = where(results["simulation"], t=results["simulation"]["t"].max(), algorithm="offline")
    ends = [f"{percents(where(last, measure=m)['rate'])} with {measure_name(m)}" for m in measures_in(last)]
    return f"On simulated paths at full length, Algorithm 1 misclassifies {joined(ends)}." if ends else ""


def stress(results: Results) -> str:
    """The best measure under each condition, on the longest paths and with the better algorithm."""
    if not results.has("stress"):
        return ""
    rates = where(results["stress"], length=results["stress"]["length"].max())
    algorithm = rates.groupby("algorithm")["rate"].mean().idxmin()
    means = where(rates, algorithm=algorithm).groupby(["condition", "measure"], sort=False)["rate"].mean()
    ranked = means.reset_index().sort_values("rate", kind="stable").groupby("condition")
    best, second = ranked.nth(0).set_index("condition"), ranked.nth(1).set_index("condition")
    clauses = []
    for measure, won in best.filter(list(CONDITIONS), axis=0).groupby("measure", sort=False):
        others = second["rate"].filter(list(won.index))
        clauses.append(
            f"With the paths {joined((CONDITIONS[name] for name in won.index), 'or')}, "
            f"{measure_name(measure)} does best and misclassifies {percents(won['rate'])}"
            + (f" (the next best: {percents(others)})." if len(others) else ".")
        )
    design = f"These rates are for {rates['length'].max():,} values a path ({ALGORITHMS[algorithm]})."
    return " ".join([*clauses, design])


def rates_table(results: Results) -> Table:
    t = results["simulation"]["t"].max()
    panels = []
    for case, rates in where(results["simulation"], t=t).groupby("case", sort=False):
        rows = [
            [m, *(_with_error(where(rates, measure=m, dataset=d, algorithm=a)) for d, a in SIMULATED)]
            for m in measures_in(rates)
        ]
        headings = [("", "Measure"), *(("", f"{ALGORITHMS[a]}, {d} dataset") for d, a in SIMULATED)]
        panels.append(Panel(headings, rows, f"{capital(case)} case", numeric_from=1))
    return Table(f"Paths misclassified at t = {t}, with the standard error.", panels)


def lengths_table(results: Results) -> Table:
    panels = []
    for case, rates in as_in_paper(results["lengths"]).groupby("case", sort=False):
        columns = [(a, n) for a in rates["algorithm"].unique() for n in sorted(rates["length"].unique())]
        rows = [
            [
                reading_name(measure, order),
                *(_with_error(where(own, algorithm=a, length=n), 0) for a, n in columns),
            ]
            for measure in paper.MEASURES
            for order, own in where(rates, measure=measure).groupby("row_order", sort=False)
        ]
        headings = [("", "Reading"), *((ALGORITHMS[a], f"{n:,}") for a, n in columns)]
        panels.append(Panel(headings, rows, f"{capital(case)} case", numeric_from=1))
    return Table("Paths misclassified by the number of values in a path, with the standard error.", panels)


def reading_name(measure: str, row_order: str) -> str:
    return f"{capital(paper.MEASURES[measure])}, {row_order} rows"


def _with_error(cells: pd.DataFrame, digits: int = 1) -> str:
    if cells.empty:
        return NOTHING
    rate, se = cells.iloc[0][["rate", "se"]]
    return percent(rate, digits) + ("" if pd.isna(se) else f" ± {100 * se:.{digits}f}").replace(" ", "\xa0")

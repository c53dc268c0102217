"""The page's tables of checks, claims and simulated rates."""

import pandas as pd

from covclust.report.results import ALGORITHMS, SIMULATED, Results, measures_in, where
from covclust.report.tables.model import Panel, Table
from covclust.report.wording import NOTHING, capital, decimal, p_value, percent, spanning


def claims(results: Results) -> Table:
    rows = [
        [c.claim, capital(c.verdict), capital(c.ours), capital(c.paper)]
        for c in results["claims"].itertuples()
    ]
    headings = ["Claim", "Verdict", "Ours", "The paper's"]
    note = (
        "A claim holds if every comparison meets it, holds in part if some do, and otherwise does not hold."
    )
    return Table(
        "Each claim beside our figure, and beside the paper's own Table 2 put to the same test.",
        [Panel([("", heading) for heading in headings], rows)],
        [note],
    )


def chance(results: Results) -> Table:
    panels = []
    for truth, cells in results["checks"].groupby("truth", sort=False):
        rows = [
            [
                _cell_name(results, c),
                percent(c.rate),
                percent(c.chance_rate),
                p_value(c.p_value),
                decimal(c.ari),
            ]
            for c in cells.itertuples()
        ]
        headings = [("", heading) for heading in ["", "Rate", "Chance", "p", "ARI"]]
        panels.append(Panel(headings, rows, f"By {truth}", numeric_from=1))
    note = (
        "p is the share of permutations that do at least as well. The cells share their data, so they are "
        "not independent tests. ARI, the adjusted Rand index, is 1 for a perfect match and 0 for chance."
    )
    return Table("Each rate against permuted labels.", panels, [note])


def specifications(results: Results) -> Table:
    rates = results["specifications"].dropna(subset="rate")
    truths = list(rates["truth"].unique())
    panels = []
    for asset, cells in rates.groupby("asset", sort=False):
        rows = [
            [measure, *(_range(where(choices, truth=truth)["rate"]) for truth in truths)]
            for measure, choices in cells.groupby("measure", sort=False)
        ]
        headings = [("", "Measure"), *(("", capital(truth)) for truth in truths)]
        panels.append(Panel(headings, rows, results.label(asset), numeric_from=1))
    note = (
        "The range covers every dataset, algorithm, series, unit and beta. specifications.csv has each rate."
    )
    return Table("Median rate and its range, for each measure.", panels, [note])


def baselines(results: Results) -> Table:
    truths = list(results["baselines"]["truth"].unique())
    headings = [
        ("", "Measure"),
        ("", "r"),
        *((capital(t), score) for t in truths for score in ("Rate", "ARI")),
    ]
    panels = []
    for dataset, cells in results["baselines"].groupby(["asset", "dataset"], sort=False):
        rows = []
        for measure, scores in cells.groupby("measure", sort=False):
            by_truth = scores.set_index("truth").reindex(truths)
            pairs = zip(map(percent, by_truth["rate"]), map(decimal, by_truth["ari"]), strict=True)
            rows.append(
                [measure, decimal(scores["correlation"].iloc[0]), *(t for pair in pairs for t in pair)]
            )
        panels.append(Panel(headings, rows, results.dataset_name(*dataset), numeric_from=1))
    notes = ["r is a measure's correlation with the study's dissimilarity, over all pairs of markets."]
    notes += [reason for reason in results["baselines"]["reason"].unique() if reason]
    return Table("Medoids on the study's measure and on two simple ones.", panels, notes)


def timeline(results: Results) -> Table:
    months = results["timeline"].dropna(subset="rate").groupby(["asset", "truth"], sort=False)["rate"]
    rows = [
        [f"{results.label(asset)} by {truth}", percent(rates.iloc[-1]), _range(rates)]
        for (asset, truth), rates in months
    ]
    headings = [("", heading) for heading in ["", "Last month", "Median month (range)"]]
    return Table(
        "Algorithm 2's rate on the data known in each month.", [Panel(headings, rows, numeric_from=1)]
    )


def simulation(results: Results) -> Table:
    t = results["simulation"]["t"].max()
    last = where(results["simulation"], t=t)
    panels = []
    for case, rates in last.groupby("case", sort=False):
        rows = [
            [m, *(_with_error(where(rates, measure=m, dataset=d, algorithm=a).iloc[0]) for d, a in SIMULATED)]
            for m in measures_in(rates)
        ]
        headings = [("", "Measure"), *(("", f"{ALGORITHMS[a]}, {d} dataset") for d, a in SIMULATED)]
        panels.append(Panel(headings, rows, f"{capital(case)} case", numeric_from=1))
    return Table(f"Paths misclassified at t = {t}, with the standard error.", panels)


def _cell_name(results: Results, cell: pd.Series) -> str:
    return f"{results.dataset_name(cell.asset, cell.dataset)}, {ALGORITHMS[cell.algorithm]}"


def _range(rates: pd.Series) -> str:
    return f"{percent(rates.median())} ({spanning(map(percent, sorted(rates)))})" if len(rates) else NOTHING


def _with_error(cell: pd.Series) -> str:
    return percent(cell["rate"], 1) + ("" if pd.isna(cell["se"]) else f" ± {100 * cell['se']:.1f}")

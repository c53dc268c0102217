"""The page's tables of claims and checks."""

import pandas as pd

from covclust.report.page.simulated import reading_name
from covclust.report.results import ALGORITHMS, Results, every_choice, where
from covclust.report.tables.model import Panel, Table
from covclust.report.wording import NOTHING, capital, decimal, p_value, percent, percents
from covclust.study import paper

MOST_ROWS = 40


def claims(results: Results) -> Table:
    rows = [
        [c.claim, capital(c.verdict), capital(c.ours), capital(c.paper)]
        for c in results["claims"].itertuples()
    ]
    headings = ["Claim", "Verdict", "Ours", "The paper's"]
    note = (
        "A claim holds if every comparison meets it, and holds in part if some do. It does not hold only if "
        "it fails in every comparison and under every reading."
    )
    return Table(
        "Each claim beside our figure, and beside the paper's own Table 2 put to the same test.",
        [Panel([("", heading) for heading in headings], rows)],
        [note],
    )


def claim_readings(results: Results) -> Table:
    panels = [
        Panel(
            [("", "Reading"), ("", "Verdict"), ("", "Ours")],
            [
                [reading_name(c.measure, c.row_order), capital(c.verdict), capital(c.ours)]
                for c in rows.itertuples()
            ],
            claim,
        )
        for claim, rows in results["claim_readings"].groupby("claim", sort=False)
    ]
    note = (
        "The paper's text and the authors' code define different measures. The paper lists its paths "
        "group by group, an order that can lead its algorithms to the answer. Shuffled rows cannot."
    )
    return Table("The claims about the simulation, under each reading of the paper.", panels, [note])


def first_rows(results: Results, name: str) -> Table:
    """Any table as its CSV file has it, for a check that has no table of its own here."""
    table = results[name]
    rows = [
        [decimal(cell, 3) if isinstance(cell, float) or pd.isna(cell) else str(cell) for cell in row]
        for row in table.head(MOST_ROWS).itertuples(index=False)
    ]
    notes = [f"The file has {len(table) - len(rows):,} more rows."] if len(table) > len(rows) else []
    return Table(f"{name}.csv", [Panel([("", str(column)) for column in table], rows)], notes)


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
        f"p is the share of {results.config['checks']['permutations']:,} permutations that do at least as "
        "well. The cells share their data, so they are not independent tests. "
        "ARI, the adjusted Rand index, is 1 for a perfect match and 0 for chance."
    )
    return Table("Each rate against permuted labels.", panels, [note])


def specifications(results: Results) -> Table:
    rates = every_choice(results)
    truths = list(rates["truth"].unique())
    panels = []
    for asset, cells in rates.groupby("asset", sort=False):
        rows = [
            [
                measure + " (ours)" * (measure not in paper.MEASURES),
                *(_range(where(choices, truth=truth)["rate"]) for truth in truths),
            ]
            for measure, choices in cells.groupby("measure", sort=False)
        ]
        headings = [("", "Measure"), *(("", capital(truth)) for truth in truths)]
        panels.append(Panel(headings, rows, results.label(asset), numeric_from=1))
    note = (
        "The range covers every dataset, algorithm, series, unit and beta, and for the paper's two measures "
        "both alignments. choices.csv and specifications.csv have each rate."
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
    return Table(
        "Medoids on the study's measure and on two simple ones.",
        panels,
        notes + _reasons(results["baselines"]),
    )


def drivers(results: Results) -> Table:
    truths = list(results["drivers"]["truth"].unique())
    headings = [("", "Driver"), *((capital(t), score) for t in truths for score in ("Rate", "Chance", "p"))]
    panels = []
    for dataset, cells in results["drivers"].groupby(["asset", "dataset"], sort=False):
        rows = []
        for driver, scores in cells.groupby("driver", sort=False):
            by_truth = scores.set_index("truth").reindex(truths).itertuples()
            texts = [(percent(t.rate), percent(t.chance_rate), p_value(t.p_value)) for t in by_truth]
            rows.append([driver, *(text for three in texts for text in three)])
        panels.append(Panel(headings, rows, results.dataset_name(*dataset), numeric_from=1))
    notes = [
        "A driver finds the groups if it beats chance in more than half of an asset's datasets. Volatility "
        "must also do so on the returns themselves, since rougher series have larger changes of returns."
    ]
    return Table("Medoids on each driver.", panels, notes + _reasons(results["drivers"]))


def roughness(results: Results) -> Table:
    truth, panels = results.context.truths[-1], []
    columns = ["Markets", "H", "Shuffled", "Above", "Below", "The paper's input"]
    for dataset, markets in (
        results["roughness"].dropna(subset="hurst").groupby(["asset", "dataset"], sort=False)
    ):
        groups = dict(list(markets.groupby(markets["market"].map(results.sheet.groups[truth]))))
        rows = [
            [
                group,
                str(len(members)),
                decimal(members["hurst"].mean()),
                f"{decimal(members['null_q05'].mean())} to {decimal(members['null_q95'].mean())}",
                str((members["hurst"] > members["null_q95"]).sum()),
                str((members["hurst"] < members["null_q05"]).sum()),
                decimal(members["paper_input_hurst"].mean()),
            ]
            for group in results.groups(truth)
            if (members := groups.get(group)) is not None
        ]
        headings = [("", heading) for heading in [capital(truth), *columns]]
        panels.append(Panel(headings, rows, results.dataset_name(*dataset), numeric_from=1))
    notes = [
        "Without memory, 1 market in 20 lies above its band and 1 in 20 below. Markets that move together "
        "share their noise, so many can do so at once."
    ]
    if unknown := results["roughness"].loc[results["roughness"]["hurst"].isna(), "market"].nunique():
        notes.append(f"{unknown} markets lack an estimate in some dataset. roughness.csv gives the reasons.")
    return Table("Each group's mean H, and how many of its markets lie outside their band.", panels, notes)


def silhouettes(results: Results) -> Table:
    rows = []
    for c in results["cluster_counts"].itertuples():
        widths = where(results["silhouettes"], asset=c.asset, dataset=c.dataset, algorithm="medoids")
        widest = widths.loc[widths["silhouette"].idxmax()]
        peak = f"{widest['kappa']} ({decimal(widest['silhouette'])})"
        rows.append([results.dataset_name(c.asset, c.dataset), peak, p_value(c.p_value), str(c.k)])
    headings = [("", heading) for heading in ["", "Widest silhouette at", "p", "Groups"]]
    note = "1 means no separate groups: the markets may still differ, but by degrees."
    return Table(
        "The number of groups that the data suggest.", [Panel(headings, rows, numeric_from=1)], [note]
    )


def timeline(results: Results) -> Table:
    months = results["timeline"].dropna(subset="rate").groupby(["asset", "truth"], sort=False)["rate"]
    rows = [
        [f"{results.label(asset)} by {truth}", percent(rates.iloc[-1]), _range(rates)]
        for (asset, truth), rates in months
    ]
    period = results.periods()[:-1]
    headings = [("", heading) for heading in ["", f"Last {period}", f"Median {period} (range)"]]
    return Table(
        f"Algorithm 2's rate on the data known in each {period}.", [Panel(headings, rows, numeric_from=1)]
    )


def _reasons(table: pd.DataFrame) -> list[str]:
    return [capital(reason).rstrip(".") + "." for reason in table["reason"].unique() if reason]


def _cell_name(results: Results, cell: pd.Series) -> str:
    return f"{results.dataset_name(cell.asset, cell.dataset)}, {ALGORITHMS[cell.algorithm]}"


def _range(rates: pd.Series) -> str:
    return f"{percent(rates.median())} ({percents(rates)})" if len(rates) else NOTHING


TABLES = {
    table.__name__: table
    for table in (chance, specifications, baselines, drivers, roughness, silhouettes, timeline)
}

"""The tables of the report itself."""

from collections import Counter
from collections.abc import Callable

import pandas as pd

from covclust.report.page import finding
from covclust.report.page.measured import TRAITS
from covclust.report.results import ALGORITHMS, Results, where
from covclust.report.tables.model import Panel, Table
from covclust.report.tables.table2 import warnings
from covclust.report.wording import NOTHING, capital, counted, joined, p_value, percent
from covclust.study import paper
from covclust.study.claims import FAILS, HOLDS, IN_PART, UNTESTED
from covclust.study.comparison import CELL


def claims(results: Results, link: Callable[[str], str]) -> Table:
    """`link` leads to a section."""
    found = [
        (c.claim, f"{capital(c.ours)}.", c.verdict, bool(c.paper)) for c in results["claims"].itertuples()
    ]
    if verdict := finding.replicates(results):
        found.insert(
            0, ("Markets cluster by development level, not by region", finding.rates(results), verdict, True)
        )
    if results.has("simulation"):
        why = "The theorem is about a limit that our simulation does not take."
        found.append(("In theory, the algorithms are approximately consistent", why, UNTESTED, False))
    rows = [
        [*texts, capital(said), link("rates" if markets else "simulation")] for *texts, said, markets in found
    ]
    headings = [("", heading) for heading in ["The paper says", "We find", "Verdict", "Evidence"]]
    note = (
        "A claim holds in part if only some comparisons meet it. The simulation has four readings: the "
        "measure of the paper's text or of the authors' code, with paths grouped or shuffled. Its monotonic "
        "and periodic cases are two ways in which a path's roughness changes over time."
    )
    return Table("What the paper says, beside what we find.", [Panel(headings, rows)], [note])


def tally(claims: Table) -> str:
    counts = Counter(verdict.lower() for _, _, verdict, _ in claims.panels[0].rows)
    forms = {HOLDS: "hold", IN_PART: "hold in part", FAILS: "do not hold", UNTESTED: "are not tested"}
    parts = [
        f"{n} {plural if n > 1 else v.replace(UNTESTED, 'is not tested')}"
        for v, plural in forms.items()
        if (n := counts[v])
    ]
    return f"Of {counted(counts.total(), 'claim')}, {joined(parts)}."


def data(results: Results) -> Table:
    used = where(pd.concat([results["markets"], results.tables.get("robustness_markets")]), included=True)
    sources, rows = results.config["assets"] | results.config.get("robustness", {}), []
    for asset, markets in used.groupby("asset", sort=False):
        origins = (
            s.get("credit")
            or s.get("path")
            or s.get("url")
            or ("Yahoo Finance" if "yahoo" in s else "Invented")
            for s in sources[asset]["sources"]
        )
        spans = (
            f"{name}: {rows['first'].min()} to {rows['last'].max()}, {len(rows)} markets"
            for name, rows in markets.groupby("dataset", sort=False)
        )
        use = ", further source" * (asset in results.context.robustness)
        rows.append(
            [
                f"{results.label(asset)} ({sources[asset]['frequency']}{use})",
                "\n".join(dict.fromkeys(origins)),
                "\n".join(map(capital, spans)),
            ]
        )
    headings = [("", heading) for heading in ["Series", "Source", "Periods compared"]]
    return Table("Where the data come from, and what each dataset covers.", [Panel(headings, rows)])


def rates(results: Results) -> Table:
    cells, tested, beside = results["misclassification"], results.has("pooled"), results.context.beside_paper
    if tested:
        cells = cells.merge(results["alike"].drop(columns="rate"), on=CELL)
    panels = []
    for truth in results.pooled()["truth"] if tested else cells["truth"].unique():
        rows = []
        for c in where(cells, truth=truth).itertuples():
            printed = paper.TABLE_2.get((c.asset, c.dataset, c.algorithm, truth))
            theirs = (
                f"{percent(printed / paper.MARKETS[c.asset])} ({printed}/{paper.MARKETS[c.asset]})"
                if printed
                else NOTHING
            )
            name = f"{results.dataset_name(c.asset, c.dataset)}, {ALGORITHMS[c.algorithm]}"
            rows.append(
                [
                    name,
                    f"{percent(c.rate)} ({c.misclassified}/{c.markets})",
                    *[theirs] * beside,
                    *(_test(c) if tested else []),
                ]
            )
        for t in results.pooled().query("truth == @truth").itertuples() if tested else []:
            theirs = pd.Series(
                [paper.printed_rate(*cell) for cell in where(cells, truth=truth)[CELL].to_numpy()],
                dtype=float,
            ).mean()
            rows.append(["Pooled", percent(t.rate), *[percent(theirs)] * beside, *_test(t)])
        headings = [
            f"By {truth}",
            "Ours" if beside else "Rate",
            *["The paper's"] * beside,
            *["Chance", "p", "One cluster"] * tested,
        ]
        panels.append(Panel([("", heading) for heading in headings], rows, numeric_from=1))
    caption = "Share of markets in the wrong group" + ", beside Table 2 of the paper" * beside
    caption += ". A match counts only if it is clearly below chance." if tested else ". Lower is closer."
    note = "“One cluster” is the rate from putting all markets together. “Pooled” is the mean over the cells."
    return Table(caption, panels, [note] * tested + warnings(results))


def _test(row: pd.Series) -> list[str]:
    return [percent(row.null_rate), p_value(row.p_value), percent(row.one_cluster_rate)]


def drivers(results: Results) -> Table:
    tests, labels = where(results["pooled_drivers"], truth=results.lead_truth), results.context.labels
    assets = labels | ({"": "Pooled"} if len(labels) > 1 else {})
    rows = []
    for driver, trait in TRAITS.items():
        if (
            len(own := where(tests, driver=driver).set_index("asset").reindex(list(assets)))
            and own["rate"].notna().any()
        ):
            texts = [(percent(t.rate), percent(t.null_rate), p_value(t.p_value)) for t in own.itertuples()]
            mark = " *" * own["null"].eq("permuted labels").any().item()
            rows.append([capital(trait) + mark, *(text for three in texts for text in three)])
    headings = [
        ("", "Medoids on"),
        *((label, score) for label in assets.values() for score in ("Rate", "Chance", "p")),
    ]
    caption = f"Rates by {results.lead_truth}. A trait tells the groups apart if its p is below 0.05."
    note = "* Alike markets keep the real correlations and have no level, so here the groups are permuted."
    return Table(
        caption, [Panel(headings, rows, numeric_from=1)], [note] * any(row[0].endswith("*") for row in rows)
    )

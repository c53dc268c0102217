"""The tables of the report itself."""

from collections import Counter
from collections.abc import Callable
from itertools import chain, product

import pandas as pd

from covclust.config.assets import Source
from covclust.core.errors import counted
from covclust.inference.surrogates import PERMUTED
from covclust.report.page import finding
from covclust.report.page.measured import TRAITS
from covclust.report.results import Results, where
from covclust.report.tables.model import Panel, Table, unshared
from covclust.report.tables.table2 import warnings
from covclust.report.wording import NOTHING, capital, figures_of, joined, p_value, percent
from covclust.study import paper
from covclust.study.claims import FAILS, HOLDS, IN_PART, UNTESTED
from covclust.study.comparison import CELL
from covclust.study.method_claims import THEOREM
from covclust.study.readings import LIMIT

MAIN_CLAIM = "Markets cluster by development level, not by region"


def claims(results: Results, link: Callable[[str], str]) -> Table:
    """`link` leads to a section."""
    rows = []
    if verdict := finding.replicates(results):
        rows.append([MAIN_CLAIM, finding.rates(results), capital(verdict), link("rates")])
    for c in results["claims"].itertuples():
        evidence = link("rates" if c.paper else "simulation" if c.claim in (LIMIT, THEOREM) else "readings")
        rows.append([c.claim, f"{capital(c.ours)}.", capital(c.verdict), evidence])
    note = (
        "A claim holds in part if only some comparisons meet it. The offline dataset is Algorithm 1's own, "
        "and the online one Algorithm 2's. The simulation has four readings, and we quote the kindest: the "
        "paper's text and its code give different measures, and the paths (rows) can be grouped or shuffled. "
        "Its monotonic and periodic cases are two ways in which a path's roughness changes. A window is a "
        "stretch of a path."
    )
    panel = Panel(unshared("The paper says", "We find", "Verdict", "Evidence"), rows)
    return Table("What the paper says, beside what we find.", [panel], [note])


def tally(claims: Table) -> str:
    counts = Counter(verdict.lower() for _, _, verdict, _ in claims.panels[0].rows)
    plurals = {HOLDS: "hold", IN_PART: "hold in part", FAILS: "do not hold", UNTESTED: "are not tested"}
    singular = {UNTESTED: "is not tested"}
    parts = [f"{n} {plurals[v] if n > 1 else singular.get(v, v)}" for v in plurals if (n := counts[v])]
    return f"Of {counted(counts.total(), 'claim')}, {joined(parts)}."


def data(results: Results) -> Table:
    used = where(pd.concat([results["markets"], results.tables.get("robustness_markets")]), included=True)
    noun = results.worded("markets")
    described, rows = results.study.assets | results.study.robustness, []
    for asset, markets in used.groupby("asset", sort=False):
        use = described[asset].frequency + ", as a check" * (asset in results.context.robustness)
        credits = "\n".join(dict.fromkeys(map(_credit, described[asset].sources)))
        spans = "\n".join(
            f"{capital(dataset)}: {part['first'].min()} to {part['last'].max()}, {len(part):,} {noun}"
            for dataset, part in markets.groupby("dataset", sort=False)
        )
        rows.append([f"{results.label(asset)} ({use})", credits, spans])
    panel = Panel(unshared("Series", "Source", "Periods compared"), rows)
    return Table("Where the data come from, and what each dataset covers.", [panel])


def _credit(source: Source) -> str:
    return source.credit or source.path or source.url or ("Yahoo Finance" if source.yahoo else "Invented")


def rates(results: Results) -> Table:
    cells, tested, beside = results["misclassification"], results.has("pooled"), results.context.beside_paper
    cells = cells.merge(results["alike"].drop(columns="rate"), on=CELL) if tested else cells
    headings = ["Ours", "The paper's"] if beside else ["Rate"]
    headings += ["Chance", "p", "One cluster"] * tested
    panels = []
    for truth in results.pooled()["truth"] if tested else cells["truth"].unique():
        rows, printed = [], []
        for c in where(cells, truth=truth).itertuples():
            cell = c.asset, c.dataset, c.algorithm, truth
            printed.append(paper.printed_rate(*cell))
            theirs = _share(paper.TABLE_2[cell], paper.MARKETS[c.asset]) if printed[-1] else NOTHING
            rows.append(
                [results.cell_name(*cell[:3]), _share(c.misclassified, c.markets), *[theirs] * beside]
            )
            rows[-1] += _test(c) if tested else []
        for t in where(results.pooled(), truth=truth).itertuples() if tested else []:
            theirs = percent(pd.Series(printed, dtype=float).mean(skipna=False))
            rows.append(["Pooled", percent(t.rate), *[theirs] * beside, *_test(t)])
        panels.append(Panel(unshared(f"By {truth}", *headings), rows, numeric_from=1))
    caption = "Share of markets in the wrong group" + ", beside Table 2 of the paper" * beside
    caption += ". A match counts only if it is clearly below chance." if tested else ". Lower is closer."
    note = "“One cluster” is the rate from putting all markets together. “Pooled” is the mean over the cells."
    return Table(caption, panels, [note] * tested + warnings(results))


def _share(count: int, markets: int) -> str:
    return f"{percent(count / markets)} ({count}/{markets})"


def _test(row: pd.Series) -> list[str]:
    return [percent(row.null_rate), p_value(row.p_value, row.draws), percent(row.one_cluster_rate)]


def drivers(results: Results) -> Table:
    tests, labels = where(results["pooled_drivers"], truth=results.lead_truth), results.context.labels
    assets, rows = labels | ({"": "Pooled"} if len(labels) > 1 else {}), []
    for driver in (driver for driver in TRAITS if driver in set(tests["driver"])):
        own = where(tests, driver=driver).set_index("asset").reindex(list(assets))
        texts = map(figures_of, own.itertuples())
        mark = " *" if PERMUTED in set(own["null"]) else ""
        rows.append([capital(TRAITS[driver]) + mark, *chain(*texts)])
    headings = [("", "Medoids on"), *product(assets.values(), ["Rate", "Chance", "p"])]
    caption = f"Rates by {results.lead_truth}. A trait beats chance if its p is below 0.05."
    note = "* Alike markets keep the real correlations and have no level, so here the groups are permuted."
    return Table(caption, [Panel(headings, rows, numeric_from=1)], [note] * (PERMUTED in set(tests["null"])))

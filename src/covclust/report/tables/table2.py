"""The paper's Table 2, for any study: the misclassification rates."""

import numpy as np
import pandas as pd

from covclust.config.assets import DATASETS
from covclust.core.measures import MEASURES
from covclust.report.results import ALGORITHMS, Results, where
from covclust.report.tables.model import Panel, Table
from covclust.report.tables.parts import STAND_INS, captioned, panel_title
from covclust.report.wording import NOTHING, capital, joined, percent
from covclust.series.findings import WRONG_UNIT
from covclust.series.periods import CALENDARS
from covclust.study import paper


def table_2(results: Results) -> Table:
    panels = [
        _rates_panel(results, cells, panel_title(results, asset))
        for asset, cells in results["misclassification"].groupby("asset", sort=False)
    ]
    caption = captioned("Share of markets misclassified, against each ground truth", results)
    notes = [*_method_notes(results), *warnings(results), *[STAND_INS] * results.context.beside_paper]
    return Table(caption, panels, notes, number=2)


def cluster_sizes(results: Results) -> Table:
    """What the terminal shows in its place, if the study has no ground truth."""
    cells = results["assignments"].groupby(["asset", "dataset", "algorithm"], sort=False)["cluster"]
    rows = [[results.cell_name(*cell), ", ".join(map(str, np.bincount(labels)))] for cell, labels in cells]
    return Table(captioned("The sizes of the clusters", results), [Panel([("", ""), ("", "Sizes")], rows)])


def _rates_panel(results: Results, cells: pd.DataFrame, title: str) -> Panel:
    asset = cells["asset"].iloc[0]
    columns = [(a, truth) for a in cells["algorithm"].unique() for truth in results.context.truths]
    rows, muted = [], set()
    for dataset in DATASETS:
        ours = {(cell.algorithm, cell.truth): cell for cell in where(cells, dataset=dataset).itertuples()}
        shown = [ours.get(column) for column in columns]
        printed = [paper.TABLE_2.get((asset, dataset, *column)) for column in columns]
        beside = results.context.beside_paper and any(printed)
        name = f"{capital(dataset)} dataset{', ours' if beside else ''}"
        rows.append([name, *(_share(c.misclassified, c.markets) if c else NOTHING for c in shown)])
        if beside:
            shares = [_share(count, paper.MARKETS[asset]) if count else NOTHING for count in printed]
            muted.add(len(rows))
            rows.append(["the paper's", *shares])
    headings = [(_algorithm_heading(algorithm), capital(truth)) for algorithm, truth in columns]
    return Panel([("", ""), *headings], rows, title, numeric_from=1, muted=frozenset(muted))


def _algorithm_heading(algorithm: str) -> str:
    return ALGORITHMS[algorithm] + (f" ({algorithm})" if algorithm in ("offline", "online") else "")


def _share(count: int, markets: int) -> str:
    return f"{percent(count / markets, 2)} ({count}/{markets})"


def _method_notes(results: Results) -> list[str]:
    rates, notes = results["misclassification"], []
    if results.context.measure != "paper":
        notes.append(f"The measure is {results.context.measure}, not the paper's.")
    if MEASURES[results.context.measure].input == "returns":
        notes.append("It is given returns, or for spreads the changes of each period's last quote.")
    if squared := _by_dataset(results, rates.dropna(subset="squared_beta"), "{squared_beta} by {truth}"):
        notes.append(f"The paper leaves beta open. With squared beta, Algorithm 2 misclassifies {squared}.")
    if empty := _by_dataset(results, rates[rates["empty_clusters"] > 0], "{name} by {truth}"):
        notes.append(f"A cluster ends up empty with {empty}.")
    return notes


def warnings(results: Results) -> list[str]:
    """What a reader must know before trusting the rates."""
    notes = []
    if skipped := _by_dataset(results, results["skipped"], "{truth}, as {reason}"):
        notes.append(f"Skipped: {skipped}.")
    for dataset, counts in results["markets"].groupby(["asset", "dataset"], sort=False)["observations"]:
        calendar = CALENDARS[results.context.frequencies.get(dataset[0], "monthly")]
        if counts.max() < calendar.fewest:
            notes.append(
                f"Only {counts.max()} {calendar.noun}s are compared ({results.dataset_name(*dataset)}). "
                "If a late start or early end in audit.csv cut them short, exclude that market or set "
                "the months."
            )
    if suspect := list(where(results["audit"], finding=WRONG_UNIT)["asset"].unique()):
        notes.append(f"Check the unit of {joined(map(results.label, suspect))}: see audit.csv.")
    return notes


def _by_dataset(results: Results, cells: pd.DataFrame, template: str) -> str:
    parts = []
    for dataset, rows in cells.groupby(["asset", "dataset"], sort=False):
        named = (row | {"name": ALGORITHMS.get(row.get("algorithm"))} for row in rows.to_dict("records"))
        parts.append(f"{joined(map(template.format_map, named))} ({results.dataset_name(*dataset)})")
    return "; ".join(parts)

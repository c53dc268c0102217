"""The paper's Tables 1 to 3, in its layout, for any study."""

from collections import defaultdict
from itertools import zip_longest
from string import ascii_uppercase

import pandas as pd

from covclust import paper
from covclust.markets.comparison import CELL
from covclust.markets.findings import EXCLUDED, WRONG_UNIT
from covclust.report.results import ALGORITHMS, DATASETS, Results, where
from covclust.report.tables.model import Panel, Table
from covclust.report.wording import NOTHING, capital, joined, percent

MOST_COLUMNS, MOST_ROWS = 8, 40
STAND_INS = "The authors published no data. Ours stand in for theirs, so equal numbers are not expected."


def table_1(results: Results) -> Table:
    """The markets by group."""
    marks, notes = _absences(results)
    outer, inner = results.context.truths[-1], results.context.truths[0]
    groups = results.sheet.groups
    lists = defaultdict(list)
    for market in sorted(results.sheet.markets, key=lambda m: results.groups(outer).index(groups[outer][m])):
        top = capital(groups[outer][market] if outer != inner else outer)
        lists[top, groups[inner][market]].append(market + marks.get(market, ""))
    caption = f"The {len(results.sheet.markets)} markets, by {joined(dict.fromkeys([outer, inner]))}"
    return Table(_caption(caption, results), [_lists(lists)], notes, number=1)


def table_2(results: Results, with_chance: bool = False) -> Table:
    """The misclassification rates."""
    rates = results["misclassification"]
    if with_chance:
        rates = rates.merge(results["checks"][[*CELL, "chance_rate"]], on=CELL)
    panels = [
        _rates_panel(results, cells, _panel_title(results, asset))
        for asset, cells in rates.groupby("asset", sort=False)
    ]
    caption = _caption("Share of markets misclassified, against each ground truth", results)
    return Table(caption, panels, _rate_notes(results), number=2)


def table_3(results: Results) -> Table:
    """Who is misclassified, for the ground truth with the fewest groups."""
    truth = coarsest_truth(results)
    cells = own_dataset_cells(results, truth)
    panels = []
    for asset, rows in cells.groupby("asset", sort=False):
        lists = {}
        for group in reversed(results.groups(truth)):
            for dataset, algorithm in zip(rows["dataset"], rows["algorithm"], strict=True):
                cell = {"asset": asset, "dataset": dataset, "algorithm": algorithm, "truth": truth}
                name = capital(dataset) if algorithm == dataset else f"{capital(dataset)}, {algorithm}"
                ours = list(where(results["misclassified"], **cell, assigned=group)["market"])
                printed = printed_strays(results, asset, dataset, algorithm, group)
                lists[f"Put with {group}", name if printed is None else f"{name}, ours"] = ours
                if printed is not None:
                    lists[f"Put with {group}", f"{name}, paper"] = printed
        panels.append(_lists(lists, _panel_title(results, asset)))
    caption = _caption(f"Markets misclassified by {truth}, with each algorithm on its own dataset", results)
    return Table(caption, panels, [STAND_INS] if results.context.beside_paper else [], number=3)


def coarsest_truth(results: Results) -> str:
    return results["misclassification"].groupby("truth", sort=False)["kappa"].max()[::-1].idxmin()


def own_dataset_cells(results: Results, truth: str) -> pd.DataFrame:
    """Algorithm 1 on the offline dataset and Algorithm 2 on the online one, or failing those, every cell."""
    cells = where(results["misclassification"], truth=truth)
    own = cells[cells["dataset"] == cells["algorithm"]]
    return own if len(own) else cells


def printed_strays(
    results: Results, asset: str, dataset: str, algorithm: str, group: str
) -> list[str] | None:
    """The markets that the paper's Table 3 wrongly puts with a group, if it has that cell."""
    comparable = results.context.beside_paper and algorithm == dataset
    return paper.TABLE_3.get((asset, dataset, group)) if comparable else None


def _caption(text: str, results: Results) -> str:
    return f"{text} (synthetic data)." if results.context.synthetic else f"{text}."


def _panel_title(results: Results, asset: str) -> str:
    position = list(results.context.labels).index(asset)
    return f"Panel {ascii_uppercase[position] if position < 26 else position + 1}: {results.label(asset)}"


def _lists(lists: dict[tuple[str, str], list[str]], title: str = "") -> Panel:
    """A column for each list of names, as in the paper. Too many or too long, and they become rows."""
    if len(lists) <= MOST_COLUMNS and max(map(len, lists.values())) <= MOST_ROWS:
        rows = [list(row) for row in zip_longest(*lists.values(), fillvalue="")]
        return Panel(list(lists), rows or [["none"] * len(lists)], title)
    rows = [[*heading, ", ".join(names)] for heading, names in lists.items() if names]
    return Panel([("", ""), ("", ""), ("", "Markets")], rows, title)


def _absences(results: Results) -> tuple[dict[str, str], list[str]]:
    """Footnote marks for the markets that are in neither dataset of an asset, and the footnotes."""
    absent = defaultdict(list)
    for (asset, market), rows in results["markets"].groupby(["asset", "market"], sort=False):
        if not rows["included"].any():
            absent[asset, rows["reason"].iloc[0] == EXCLUDED].append(market)
    marks: dict[str, str] = defaultdict(str)
    notes = []
    for position, (asset, by_choice) in enumerate(sorted(absent, key=lambda reason: not reason[1])):
        mark = "*†‡"[position] if position < 3 else f"({position + 1})"
        notes.append(
            f"{mark} {'Excluded from' if by_choice else 'No usable data for'} {results.label(asset)}."
        )
        for market in absent[asset, by_choice]:
            marks[market] += mark
    return marks, notes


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
        comparisons = []
        if beside:
            shares = [_share(count, paper.MARKETS[asset]) if count else NOTHING for count in printed]
            comparisons.append(["the paper's", *shares])
        if "chance_rate" in cells:
            comparisons.append(["by chance", *(percent(c and c.chance_rate, 1) for c in shown)])
        muted |= set(range(len(rows), len(rows) + len(comparisons)))
        rows += comparisons
    headings = [(_algorithm_heading(algorithm), capital(truth)) for algorithm, truth in columns]
    return Panel([("", ""), *headings], rows, title, numeric_from=1, muted=frozenset(muted))


def _algorithm_heading(algorithm: str) -> str:
    return ALGORITHMS[algorithm] + ("" if algorithm == "medoids" else f" ({algorithm})")


def _share(count: int, markets: int) -> str:
    return f"{percent(count / markets, 2)} ({count}/{markets})"


def _rate_notes(results: Results) -> list[str]:
    rates, notes = results["misclassification"], []
    if results.context.measure != "paper":
        notes.append(f"The measure is {results.context.measure}, not the paper's.")
    if squared := _by_dataset(results, rates.dropna(subset="squared_beta"), "{squared_beta} by {truth}"):
        notes.append(f"The paper leaves beta open. With squared beta, Algorithm 2 misclassifies: {squared}.")
    if empty := _by_dataset(results, rates[rates["empty_clusters"] > 0], "{name} by {truth}"):
        notes.append(f"A cluster ends up empty in: {empty}.")
    if skipped := _by_dataset(results, results["skipped"], "{truth}, as {reason}"):
        notes.append(f"Skipped: {skipped}.")
    if suspect := list(where(results["audit"], finding=WRONG_UNIT)["asset"].unique()):
        notes.append(f"Check the unit of {joined(map(results.label, suspect))}: see audit.csv.")
    return notes + ([STAND_INS] if results.context.beside_paper else [])


def _by_dataset(results: Results, cells: pd.DataFrame, template: str) -> str:
    return "; ".join(
        f"{results.dataset_name(*dataset)}, "
        + joined(
            template.format(**row, name=ALGORITHMS.get(row.get("algorithm")))
            for row in rows.to_dict("records")
        )
        for dataset, rows in cells.groupby(["asset", "dataset"], sort=False)
    )

"""The page's tables of who is misclassified, what the data cover and what the audit found."""

from functools import partial

from covclust.core.errors import listing as some_names
from covclust.report.page.listing import DATASET, listing
from covclust.report.results import Results, where
from covclust.report.tables.model import Panel, Table, unshared
from covclust.report.tables.table3 import coarsest_truth, own_dataset_cells, printed_strays
from covclust.study.comparison import CELL


def strays(results: Results) -> Table:
    """Table 3 with a row for each list of names, which reads better on a narrow screen."""
    truth, panels = coarsest_truth(results), []
    for cell in own_dataset_cells(results, truth).itertuples():
        wrong = where(results["misclassified"], **{key: getattr(cell, key) for key in CELL})
        rows = []
        for group in reversed(results.groups(truth)):
            printed = printed_strays(results, cell.asset, cell.dataset, cell.algorithm, group)
            lists = [list(where(wrong, assigned=group)["market"]), *([] if printed is None else [printed])]
            if any(lists):
                rows.append([group, *(", ".join(names) or "none" for names in lists)])
        rows = rows or [["any group", "none"]]
        headings = ["Put with", "Ours", "The paper's"] if len(rows[0]) > 2 else ["Put with", "Markets"]
        title = results.cell_name(cell.asset, cell.dataset, cell.algorithm)
        panels.append(Panel(unshared(*headings), rows, title))
    return Table(f"Markets misclassified by {truth}.", panels, ["The file lists every cell."], number=3)


def coverage(results: Results) -> list[Table]:
    datasets = where(results["markets"], included=True).groupby(DATASET, sort=False)
    used = datasets.agg(first=("first", "min"), last=("last", "max"), markets=("market", "size"))
    used = used.join(datasets["observations"].agg(fewest_values="min", most_values="max"))
    absent = where(results["markets"], included=False).rename(columns={"reason": "why"})
    absent = absent.groupby([*DATASET, "why"], sort=False)["market"].agg(markets=partial(some_names, most=60))
    return [
        listing(results, used.reset_index(), "The datasets."),
        listing(results, absent.reset_index(), "Markets left out."),
    ]


def audit(results: Results) -> list[Table]:
    lines = results["audit"].rename(columns={"outside_windows": "outside the datasets"})
    counts = lines.groupby(["asset", "finding"], sort=False).agg(
        markets=("market", lambda names: some_names(filter(None, names.unique()))),
        lines=("market", "size"),
        outside_the_datasets=("outside the datasets", "sum"),
    )
    return [
        listing(results, counts.reset_index(), "What the audit found.", ["asset"]),
        listing(results, lines, "The audit, line by line.", ["asset"]),
    ]

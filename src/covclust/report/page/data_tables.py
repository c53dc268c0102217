"""The page's tables of who is misclassified, what the data cover and what the audit found."""

import pandas as pd

from covclust.core.errors import listing
from covclust.report.results import ALGORITHMS, Results, where
from covclust.report.tables.model import Panel, Table
from covclust.report.tables.table3 import coarsest_truth, own_dataset_cells, printed_strays
from covclust.report.wording import capital
from covclust.series.periods import NOUNS

MOST_FINDINGS = 200


def strays(results: Results) -> Table:
    """Table 3 with a row for each list of names, which reads better on a narrow screen."""
    truth, panels = coarsest_truth(results), []
    for cell in own_dataset_cells(results, truth).itertuples():
        wrong = where(
            results["misclassified"],
            asset=cell.asset,
            dataset=cell.dataset,
            algorithm=cell.algorithm,
            truth=truth,
        )
        rows = []
        for group in reversed(results.groups(truth)):
            printed = printed_strays(results, cell.asset, cell.dataset, cell.algorithm, group)
            lists = [list(where(wrong, assigned=group)["market"]), *([] if printed is None else [printed])]
            if any(lists):
                rows.append([group, *(", ".join(names) or "none" for names in lists)])
        rows = rows or [["any group", "none"]]
        headings = ["Put with", "Ours", "The paper's"] if len(rows[0]) > 2 else ["Put with", "Markets"]
        title = f"{results.dataset_name(cell.asset, cell.dataset)}, {ALGORITHMS[cell.algorithm]}"
        panels.append(Panel([("", heading) for heading in headings], rows, title))
    return Table(
        f"Markets misclassified by {truth}.", panels, ["misclassified.csv lists every cell."], number=3
    )


def datasets(results: Results) -> Table:
    nouns = {asset: NOUNS[frequency] for asset, frequency in results.context.frequencies.items()}
    noun = "period" if len(set(nouns.values())) > 1 else next(iter(nouns.values()), "month")
    rows = []
    for dataset, used in where(results["markets"], included=True).groupby(["asset", "dataset"], sort=False):
        fewest, most = used["observations"].min(), used["observations"].max()
        counts = f"{fewest} to {most}" if fewest < most else str(most)
        rows.append(
            [
                results.dataset_name(*dataset) + (f" ({nouns[dataset[0]]}s)" if noun == "period" else ""),
                f"{used['first'].min()} to {used['last'].max()}",
                str(len(used)),
                counts,
            ]
        )
    headings = [("", heading) for heading in ["", f"{capital(noun)}s compared", "Markets", "Values a market"]]
    return Table("The datasets.", [Panel(headings, rows, numeric_from=2)])


def left_out(results: Results) -> Table | None:
    absent = where(results["markets"], included=False)
    rows = [
        [results.dataset_name(asset, dataset), capital(reason), listing(markets, most=60)]
        for (asset, dataset, reason), markets in absent.groupby(["asset", "dataset", "reason"], sort=False)[
            "market"
        ]
    ]
    headings = [("", heading) for heading in ["", "Reason", "Markets"]]
    return Table("Markets left out.", [Panel(headings, rows)]) if rows else None


def audit_counts(results: Results) -> Table:
    panels = []
    for asset, findings in results["audit"].groupby("asset", sort=False):
        rows = [
            [f"{capital(finding)} ({_counted(lines)})", _concerned(lines)]
            for finding, lines in findings.groupby("finding", sort=False)
        ]
        panels.append(Panel([("", h) for h in ["Finding (lines)", "Where"]], rows, results.label(asset)))
    return Table("What the audit found.", panels)


def _counted(lines: pd.DataFrame) -> str:
    outside = lines["outside_windows"].sum()
    return f"{len(lines)}, of which {outside} outside the datasets" if outside else str(len(lines))


def _concerned(lines: pd.DataFrame) -> str:
    return listing(filter(None, lines["market"].unique())) or listing(lines["detail"], most=1)


def audit_lines(results: Results) -> Table:
    panels, notes = [], []
    for asset, findings in results["audit"].groupby("asset", sort=False):
        shown = findings[["market", "finding", "start", "end", "detail"]].copy()
        shown.loc[findings["outside_windows"], "finding"] += " (outside the datasets)"
        shown = shown.head(MOST_FINDINGS)
        panels.append(
            Panel([("", capital(h)) for h in shown], shown.to_numpy().tolist(), results.label(asset))
        )
        if len(findings) > len(shown):
            notes.append(
                f"audit.csv has {len(findings) - len(shown):,} more lines for {results.label(asset)}."
            )
    return Table("The audit, line by line.", panels, notes)

"""The paper's Table 1, for any study: the markets by group."""

from collections import defaultdict

from covclust.report.results import Results
from covclust.report.tables.model import Table
from covclust.report.tables.parts import captioned, lists_panel
from covclust.report.wording import capital, joined
from covclust.series.findings import EXCLUDED


def table_1(results: Results) -> Table:
    marks, notes = _absences(results)
    outer, inner = results.context.truths[-1], results.context.truths[0]
    groups = results.sheet.groups
    lists = defaultdict(list)
    for market in sorted(results.sheet.markets, key=lambda m: results.groups(outer).index(groups[outer][m])):
        top = capital(groups[outer][market] if outer != inner else outer)
        lists[top, groups[inner][market]].append(market + marks.get(market, ""))
    caption = f"The {len(results.sheet.markets)} markets, by {joined(dict.fromkeys([outer, inner]))}"
    return Table(captioned(caption, results), [lists_panel(lists)], notes, number=1)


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

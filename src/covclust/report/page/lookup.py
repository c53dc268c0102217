"""Everything about one market, for the appendix's look-up."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from covclust.report.results import Results
from covclust.report.wording import percent
from covclust.study import paper
from covclust.study.comparison import CELL

MOST_LINES = 20


class Market(NamedTuple):
    name: str
    groups: str
    cells: dict[str, dict[str, str]]  # by dataset and algorithm, then by ground truth
    notes: list[str]


def markets(results: Results) -> list[Market]:
    cells, notes, entries = _cells(results), defaultdict(list), []
    for market, note in _notes(results):
        notes[market].append(note)
    for name in sorted(results.sheet.markets, key=str.casefold):
        groups = ", ".join(f"{truth}: {members[name]}" for truth, members in results.sheet.groups.items())
        entries.append(Market(name, groups, cells[name], notes[name]))
    return entries


def _cells(results: Results) -> dict[str, dict[str, dict[str, str]]]:
    def by_market(table: str, column: str) -> dict[tuple, Any]:
        return (
            results[table].set_index([*CELL, "market"])[column].dropna().to_dict()
            if results.has(table)
            else {}
        )

    wrong, kept = by_market("misclassified", "assigned"), by_market("bootstrap_markets", "in_same_group")
    cells: dict[str, dict[str, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for key, cluster in by_market("assignments", "cluster").items():
        asset, dataset, algorithm, truth, market = key
        group = f"{wrong[key]} (wrong)" if key in wrong else results.sheet.groups[truth][market]
        share = f", {percent(kept[key])}" if key in kept else ""
        cells[market][results.cell_name(asset, dataset, algorithm)][truth] = f"{cluster}: {group}{share}"
    return cells


def _notes(results: Results) -> Iterator[tuple[str, str]]:
    lists = [(key, names) for key, names in paper.TABLE_3.items() if key[0] in results.context.labels]
    for market in results.sheet.markets if results.context.beside_paper else []:
        listed = "; ".join(results.dataset_name(*key[:2]) for key, names in lists if market in names)
        yield market, f"Misclassified in the paper's Table 3: {listed or 'no'}."
    for m in results["markets"].query("not included").itertuples():
        yield m.market, f"Left out of {results.dataset_name(m.asset, m.dataset)}: {m.reason}."
    for market, lines in results["audit"].groupby("market"):
        for a in lines.head(MOST_LINES).itertuples():
            when = " to ".join(filter(None, dict.fromkeys([a.start, a.end])))
            found = ", ".join(filter(None, [a.finding, when, a.detail]))
            yield market, f"Audit of {results.label(a.asset)}: {found}."
        if len(lines) > MOST_LINES:
            yield market, f"audit.csv has {len(lines) - MOST_LINES:,} more lines."

"""Everything about one market, for the appendix's look-up."""

from collections import defaultdict
from typing import NamedTuple

from covclust.report.results import ALGORITHMS, Results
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
    groups, key = results.sheet.groups, [*CELL, "market"]
    wrong = results["misclassified"].set_index(key)["assigned"].to_dict()
    kept = (
        results["bootstrap_markets"].set_index(key)["in_same_group"].dropna().to_dict()
        if results.has("bootstrap_markets")
        else {}
    )
    cells: dict[str, dict[str, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for c in results["assignments"].itertuples():
        cell = c.asset, c.dataset, c.algorithm, c.truth, c.market
        group = f"{wrong[cell]} (wrong)" if cell in wrong else groups[c.truth][c.market]
        row = f"{results.dataset_name(c.asset, c.dataset)}, {ALGORITHMS[c.algorithm]}"
        cells[c.market][row][c.truth] = f"{c.cluster}: {group}" + (
            f", {percent(kept[cell])}" if cell in kept else ""
        )

    notes = defaultdict(list)
    for market in results.sheet.markets if results.context.beside_paper else []:
        listed = [
            results.dataset_name(a, d)
            for (a, d, _), names in paper.TABLE_3.items()
            if market in names and a in results.context.labels
        ]
        notes[market].append(
            f"The paper's Table 3 lists it as misclassified in: {'; '.join(listed)}."
            if listed
            else "The paper's Table 3 does not list it as misclassified."
        )
    for m in results["markets"].query("not included").itertuples():
        notes[m.market].append(f"Left out of {results.dataset_name(m.asset, m.dataset)}: {m.reason}.")
    for market, lines in results["audit"].groupby("market"):
        for a in lines.head(MOST_LINES).itertuples():
            when = " to ".join(filter(None, dict.fromkeys([a.start, a.end])))
            notes[market].append(
                f"Audit of {results.label(a.asset)}: {', '.join(filter(None, [a.finding, when, a.detail]))}."
            )
        notes[market] += [f"audit.csv has {len(lines) - MOST_LINES:,} more lines."] * (
            len(lines) > MOST_LINES
        )
    return [
        Market(
            name,
            ", ".join(f"{truth}: {members[name]}" for truth, members in groups.items()),
            cells[name],
            notes[name],
        )
        for name in sorted(results.sheet.markets, key=str.casefold)
    ]

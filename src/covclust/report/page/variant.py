"""What a variant changed in the study that it extends."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from covclust.config.changes import Base, SheetChanges, Turnover
from covclust.core.errors import listing
from covclust.report.results import Results
from covclust.report.wording import joined

_MOST_NAMES = 20


def base_of(provenance: Mapping[str, Any]) -> Base | None:
    return Base.model_validate(provenance["base"]) if "base" in provenance else None


def in_the_sheet(sheet: SheetChanges | None) -> Iterator[str]:
    if sheet is None:
        return
    moved = defaultdict(list)
    for change in sheet.groups:
        moved[change.truth, change.before or "no group", change.after or "no group"].append(change.market)
    for (truth, before, after), markets in list(moved.items())[:_MOST_NAMES]:
        yield f"By {truth}, {_names(markets)} moved from {before} to {after}."
    if len(moved) > _MOST_NAMES:
        yield "provenance.json lists the further changes of group."
    if sheet.came or sheet.went:
        yield f"The markets sheet {_turnover(sheet)}."
    if sheet.reordered:
        yield "The markets sheet has its rows in another order."


def in_the_data(base: Base, results: Results) -> Iterator[str]:
    datasets = defaultdict(list)
    for turnover in base.markets:
        datasets[turnover.asset, _turnover(turnover)].append(turnover.dataset)
    for (asset, change), names in datasets.items():
        which = "both datasets" if names[1:] else f"the {names[0]} dataset"
        yield f"{results.label(asset)}: {which} {change}."
    for asset in base.unknown:
        yield (
            f"{results.label(asset)}: which markets came and went is not known. "
            f"To see it, build the markets of {base.study}, and then this study again."
        )
    if base.sheet and not base.markets and not base.unknown and results.context.labels:
        yield "No dataset gained or lost a market."


def _turnover(change: Turnover) -> str:
    parts = [
        f"{verb} {_names(names)}" for verb, names in [("gained", change.came), ("lost", change.went)] if names
    ]
    return ", and ".join(parts)


def _names(markets: list[str]) -> str:
    return listing(markets, _MOST_NAMES) if len(markets) > _MOST_NAMES else joined(markets)

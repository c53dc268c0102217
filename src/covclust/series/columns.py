"""Which of a source's columns a study takes, and what it calls the source."""

import logging
from collections import Counter
from dataclasses import replace

from covclust.config.assets import Source
from covclust.core.errors import InputError, errors_about, listing
from covclust.names.matching import Matching, match_columns
from covclust.names.sheet import MarketsSheet
from covclust.series.findings import EXCLUDED, Finding
from covclust.sources.source_data import SourceData

log = logging.getLogger("covclust")


def columns_of(
    source: Source, data: SourceData, sheet: MarketsSheet, wanted: set[str]
) -> tuple[dict[str, str], list[Finding]]:
    """The column of each wanted market, and a finding for all that the source held besides."""
    with errors_about(data.name):
        matching = match_columns(list(data.series), sheet, source.columns, data.other_names)
    if not matching.columns and not matching.ambiguous:
        log.warning(
            "Warning: no column of %s matches a market (%s), so it is not used. Its headers are %s. Map them "
            "with the source's `columns`, or give its `header_row`.",
            data.name,
            listing(sheet.markets, most=3),
            listing(map(repr, data.series), most=12),
        )
    if chance := [market for market in matching.by_chance if market in wanted]:
        pairs = ", ".join(f"{matching.columns[market]!r}: {market!r}" for market in chance)
        raise InputError(
            f"{data.name}: {_unmatched(matching, data)}, and those that match do so by a country's "
            "code, which may be a ticker. If the series are not countries, list them in a sheet of your own, "
            f"and name it under `markets`. If they are, confirm it under the source's `columns`: {{{pairs}}}."
        )
    for market, candidates in matching.ambiguous.items():
        if market in wanted:
            raise InputError(
                f"{data.name}: there is no telling which column is {market}: "
                f"{listing(map(repr, candidates))}. Say so under the source's `columns`, "
                f"as in {{{candidates[0]!r}: {market!r}}}, or put the market under `exclude`."
            )
    warnings = [("", line) for line in data.warnings] + [
        d for d in matching.warnings.items() if d[0] in wanted
    ]
    few = min(len(matching.unmatched), len(sheet.markets) / 2)
    if 0 < len(matching.columns) < few and not source.columns:
        remedy = "If they are wanted, list them in the `markets` sheet, or map them under `columns`."
        warnings.append(("", f"{_unmatched(matching, data)}, and are left out. {remedy}"))
    for _, line in warnings:
        log.warning("Warning: %s: %s", data.name, line)
    findings = [Finding(market, "in doubt", detail=f"{data.name}: {line}") for market, line in warnings]
    findings += [Finding("", "not read", detail=f"{data.name}: {line}") for line in data.dropped]
    findings += [Finding("", "unmatched column", detail=f"{data.name}: {c}") for c in matching.unmatched]
    findings += [Finding("", "not delivered", detail=f"{c}: {why}") for c, why in data.failed.items()]
    findings += [Finding("", EXCLUDED, detail=f"{data.name}: {column}") for column in matching.left_out]
    supplied = wanted & matching.columns.keys()
    return {market: matching.columns[market] for market in sheet.markets if market in supplied}, findings


def _unmatched(matching: Matching, data: SourceData) -> str:
    return (
        f"{len(matching.unmatched):,} of its {len(data.series.columns):,} series match no market of the "
        f"sheet ({listing(map(repr, matching.unmatched), most=3)})"
    )


def told_apart(sources: list[Source], ingested: list[SourceData]) -> list[SourceData]:
    """Sources of one name get their sheet or field after it, or failing that their place in the list."""
    names = [data.name for data in ingested]
    for marks in ([d.sheet for d in ingested], [s.value for s in sources], range(1, len(sources) + 1)):
        pairs = list(zip(names, marks, strict=True))
        marks_of = Counter(name for name, _ in set(pairs))
        names = [f"{name} [{mark}]" if mark and marks_of[name] > 1 else name for name, mark in pairs]
    return [replace(data, name=name) for data, name in zip(ingested, names, strict=True)]

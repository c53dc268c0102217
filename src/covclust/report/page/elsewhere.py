"""Does the match with the lead truth hold in other periods, and in other sources?"""

from collections.abc import Iterator
from itertools import chain, product
from typing import Any

from covclust.config.assets import ROLLING
from covclust.report.page.finding import followed
from covclust.report.results import Results, where
from covclust.report.tables.model import Panel, Table
from covclust.report.wording import NOTHING, decimal, figures_of, joined, percent, some_of, spanning
from covclust.study.sensitivity import ROW_ORDER, SHUFFLED, TOGETHER
from covclust.study.verdicts.row import FOUND
from covclust.study.verdicts.survival import (
    BY_MEDOIDS,
    EMERGED,
    FADED,
    PERIOD,
    SHEET_ORDER,
    SHUFFLED_WINDOWS,
    SOURCE,
    TREND,
    WINDOW,
)


def tried(results: Results) -> bool:
    return any(results.on_lead(question) for question in (PERIOD, TREND, SOURCE))


def periods(results: Results) -> str:
    if not (tests := results.on_lead(PERIOD)):
        return ""
    found = some_of(sum(test.verdict == FOUND for test in tests), len(tests), "other period")
    named = results["periods"].dropna(subset="rate").pipe(lambda rows: rows[rows["period"] != ROLLING])
    years = dict.fromkeys(spanning([span.start[:4], span.end[:4]]) for span in named.itertuples())
    return f"{_match(results)} holds in {found} tried ({joined(years)})."


def shifts(results: Results) -> str:
    """The assets in which the match has faded or emerged."""
    return " ".join(_shift(results, t) for t in results.on_lead(TREND) if t.verdict in (FADED, EMERGED))


def windows(results: Results) -> str:
    def counts(question: str) -> list[str]:
        tests = results.on_lead(question)
        return [f"{some_of(t.met, t.tried, 'window')} of {results.in_sentence(t.asset)}" for t in tests]

    if not counts(TREND):
        return ""
    sizes = where(results["periods"], period=ROLLING).dropna(subset="rate")["markets"]
    return (
        f"Medoids beat chance in {joined(counts(TREND))}. The study's own algorithms, over row orders, do so "
        f"in {joined(counts(SHUFFLED_WINDOWS))}. A window holds {spanning(map(str, sorted(sizes)))} markets."
    )


def sources(results: Results) -> str:
    if not (tests := results.on_lead(SOURCE, subject=ROW_ORDER)):
        return ""
    found = [results.in_sentence(test.asset) for test in tests if test.verdict == FOUND]
    which = f": {joined(found)}" if 0 < len(found) < len(tests) else ""
    count = some_of(len(found), len(tests), "other dataset")
    return f"{_match(results)} shows, on average over row orders, in {count}{which}."


def sources_otherwise(results: Results) -> str:
    """The same count in the sheet's one order, and with medoids."""
    counts = [
        f"in {sum(test.verdict == FOUND for test in tests) or 'none'} {words}"
        for way, words in {SHEET_ORDER: "in the sheet's one order", BY_MEDOIDS: "with medoids"}.items()
        if (tests := results.on_lead(SOURCE, subject=way))
    ]
    return f"It shows {joined(counts)}." if counts else ""


def table(results: Results) -> Table:
    headings = [
        ("", "Data"),
        *product(["Sheet's order", "Shuffled orders", "Medoids"], ["Rate", "Chance", "p"]),
    ]
    rows = [[name, *chain(*map(_cells, tests))] for name, tests in [*_periods(results), *_sources(results)]]
    caption = f"Rates by {results.lead_truth} in other periods and other sources."
    note = "The first two tests take the mean over the study's algorithms, and a source's over both datasets."
    return Table(caption, [Panel(headings, rows, numeric_from=1)] if rows else [], [note])


def _periods(results: Results) -> Iterator[tuple[str, list[Any]]]:
    named = where(results["periods"], truth=results.lead_truth).dropna(subset="rate")
    named = named[named["period"] != ROLLING]
    for (asset, start, end), rows in named.groupby(["asset", "start", "end"], sort=False):
        tests = {test.algorithm: test for test in rows.itertuples()}
        yield (
            f"{results.label(asset)}, {start} to {end}",
            [tests[way] for way in (TOGETHER, SHUFFLED, "medoids")],
        )


def _sources(results: Results) -> Iterator[tuple[str, list[Any]]]:
    for asset, label in results.context.robustness.items():
        if tests := {test.subject: test for test in results.on_lead(SOURCE, asset=asset)}:
            yield label, [tests.get(way) for way in (SHEET_ORDER, ROW_ORDER, BY_MEDOIDS)]


def _cells(test: Any) -> list[str]:
    return figures_of(test) if test else [NOTHING] * 3


def _shift(results: Results, trend: Any) -> str:
    first, last = results.on_lead(WINDOW, asset=trend.asset)
    match, ratios = _match(results), f"{decimal(first.value, 1)} to {decimal(last.value, 1)}"
    return (
        f"In {results.in_sentence(trend.asset)} {match[0].lower()}{match[1:]} has "
        f"{trend.verdict}: medoids misplace {percent(first.rate)} in {first.subject}, and "
        f"{percent(last.rate)} in {last.subject}, while the ratio of the groups' volatilities goes from "
        f"{ratios}."
    )


def _match(results: Results) -> str:
    return "The match" if len(followed(results)) == 1 else f"A match with {results.lead_truth}"

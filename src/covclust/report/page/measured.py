"""What tells the groups apart: volatility, self-similarity or something else?"""

from collections.abc import Iterator
from typing import Any

from covclust.report.page.finding import followed
from covclust.report.results import Results, where
from covclust.report.wording import capital, decimal, joined, percent, some_of, spanning
from covclust.study.drivers import AS_IS, CORRELATION, HURST, LEVEL, VOLATILITY_ONLY, VOLATILITY_REMOVED
from covclust.study.hurst_gaps import HIGHER, LOWER, NEGLIGIBLE, SAME
from covclust.study.verdicts.row import NOT_FOUND
from covclust.study.verdicts.traits import DRIVER, ENOUGH, GAP, WEAKER

TRAITS = {
    AS_IS: "the measure itself",
    VOLATILITY_ONLY: "volatility alone",
    LEVEL: "a spread's mean level",
    CORRELATION: "correlation",
    HURST: "self-similarity (H)",
    VOLATILITY_REMOVED: "the measure without volatility",
}


def drivers(results: Results, asset: str = "") -> dict[str, str]:
    """The verdict on each driver that could be tried, for the lead truth."""
    return {test.subject: test.verdict for test in results.on_lead(DRIVER, asset=asset)}


def driver(results: Results, asset: str = "") -> str:
    tests = {test.subject: test for test in results.on_lead(DRIVER, asset=asset)}
    enough = {name for name, test in tests.items() if test.verdict == ENOUGH}
    obvious = len(followed(results)) == 1 or len(results.pooled()) == 1
    apart = "the groups apart" if obvious else f"the groups by {results.lead_truth} apart"
    if {HURST, VOLATILITY_ONLY} <= enough:
        return f"Volatility and self-similarity are each enough to tell {apart}."
    if VOLATILITY_ONLY in enough:
        found = {name for name, test in tests.items() if test.verdict != NOT_FOUND}
        more = ", though the match survives without it" if VOLATILITY_REMOVED in found else ""
        more = more or (", though correlation does so too" if CORRELATION in enough else "")
        return f"Volatility alone is enough to tell {apart}{more}."
    if VOLATILITY_ONLY in tests and tests[VOLATILITY_ONLY].verdict == WEAKER:
        alone, whole = (percent(tests[name].rate) for name in (VOLATILITY_ONLY, AS_IS))
        rates = f"it misplaces {alone}, and the measure {whole}"
        more = " Self-similarity is enough." if HURST in enough else ""
        return f"Volatility beats chance, but is not enough to tell {apart}: {rates}.{more}"
    if HURST in enough:
        return f"Self-similarity tells {apart}, and volatility does not clearly do so."
    neither = HURST in tests and tests[HURST].verdict == NOT_FOUND
    subject = (
        "Neither volatility nor self-similarity clearly tells"
        if neither
        else "Volatility does not clearly tell"
    )
    return f"{subject} {apart}{'; correlation does' if CORRELATION in enough else ''}."


def traits(results: Results, clear: bool) -> list[str]:
    verdicts = drivers(results)
    return [
        name
        for driver, name in TRAITS.items()
        if driver in verdicts and (verdicts[driver] != NOT_FOUND) == clear
    ]


def unlike_the_rest(results: Results) -> list[str]:
    """The assets whose own answer on volatility or self-similarity is not the pooled one."""

    def answer(asset: str) -> list[str | None]:
        return [drivers(results, asset).get(name) for name in (VOLATILITY_ONLY, HURST)]

    own = {
        results.in_sentence(a): driver(results, a) for a in results.context.labels if answer(a) != answer("")
    }
    return [f"For {name}, {s[0].lower()}{s[1:]}" for name, s in own.items() if s != driver(results)]


def moving_together(results: Results) -> list[Any]:
    """The test of each truth that the study misses and correlation finds."""
    missed = followed(results, verdict=NOT_FOUND) if results.context.measure != "correlation" else []
    tests = results.verdicts(DRIVER, asset="", subject=CORRELATION)
    return [test for test in tests if test.verdict != NOT_FOUND and test.truth in missed]


def agreement(results: Results, truth: str, measure: str) -> str:
    """The adjusted Rand indices of medoids on a measure, over the datasets."""
    rows = where(results["baselines"], truth=truth, measure=measure)
    return spanning(map(decimal, sorted(rows["ari"].dropna()) or [None]))


def self_similarity(results: Results) -> str:
    """What the sources say of H at the shortest horizon. Those that agree go by their frequency."""
    if not (gaps := results.on_lead(GAP)):
        return "The series are too short to compare the groups' self-similarity."
    clear = [g for g in gaps if g.verdict in (HIGHER, LOWER)]
    widest = max(clear or gaps, key=lambda g: abs(g.value))
    size = decimal(abs(widest.value), 3)
    ends = spanning(decimal(end, 3) for end in sorted([abs(widest.low), abs(widest.high)]))
    clauses = [
        "cannot tell whether the groups differ in self-similarity (the Hurst index)",
        f"put the groups' Hurst indices within {NEGLIGIBLE} of each other",
        f"show a gap of {'up to ' * (len(clear) > 1)}{size} ({ends}) in the Hurst index",
    ]
    said = {g.asset: {SAME: 1, HIGHER: 2, LOWER: 2}.get(g.verdict, 0) for g in gaps}
    names: dict[int, dict[str, None]] = {}
    for asset in sorted(said, key=said.__getitem__):
        frequency = results.frequency(asset)
        agree = all(said[other] == said[asset] for other in said if results.frequency(other) == frequency)
        name = f"{frequency} data" if agree else f"the data on {results.in_sentence(asset)}"
        names.setdefault(said[asset], {})[name] = None
    text = "; ".join(f"{joined(names[clause])} {clauses[clause]}" for clause in names)
    return capital(text.removesuffix(" in the Hurst index") if len(names) > 1 else text) + "."


def gap_by_source(results: Results) -> Iterator[str]:
    """The gap at the shortest horizon: for each asset, and each further source that can tell something."""
    for g in results.on_lead(GAP):
        clear, first = g.verdict in (HIGHER, LOWER), results.first_group(g.asset)
        if g.asset in results.context.labels or clear or g.verdict == SAME:
            verdict = "The gap is clear" if clear else capital(g.verdict)
            if g.tried and (clear or g.met):
                cases = some_of(g.met, g.tried, "comparison")
                verdict += f". At longer horizons, over both datasets, a gap is clear in {cases}"
            interval = f"{decimal(g.value, 3)} ({decimal(g.low, 3)} to {decimal(g.high, 3)})"
            yield f"{results.label(g.asset)}: {g.subject} minus {first} is {interval}. {verdict}."

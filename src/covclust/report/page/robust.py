"""Does the match with the lead truth survive a change of order, sample or settings?"""

from covclust.report.page.finding import followed
from covclust.report.results import Results, where
from covclust.report.wording import against_chance, joined, p_is, percent, some_of
from covclust.study.drivers import AS_IS
from covclust.study.sensitivity import BEST_SETTING, RESAMPLING, ROW_ORDER, SEARCH, SETTINGS, WINDOWS
from covclust.study.verdicts.row import FOUND, NONE, NOT_FOUND, SOME
from covclust.study.verdicts.survival import (
    BORDERLINE,
    CHANGE,
    FIRM,
    FRAGILE,
    LOST,
    MEDOIDS,
    ON_AVERAGE,
    ROBUST,
)
from covclust.study.verdicts.traits import DRIVER


def firmness(results: Results) -> str:
    if not followed(results):
        return _exceptions(results)
    match = f"The match with {results.lead_truth}" if len(followed(results)) > 1 else "The match"
    kept, lost, close = (_actions(results, *kind) for kind in ([FIRM, ON_AVERAGE], [LOST], [BORDERLINE]))
    close = close and f" It is borderline if we {close}."
    (overall,) = results.on_lead(ROBUST)
    if overall.verdict == FRAGILE:
        lost = lost and f": on average it does not clearly beat chance if we {lost}"
        return f"{match} is fragile{lost}.{kept and f' It does if we {kept}.'}{close}"
    if overall.verdict == FIRM:
        return f"{match} is firm: it stays better than chance if we {kept}."
    return f"{match} holds on average if we {kept}, but single results vary widely.{close}"


def search(results: Results) -> str:
    """Whether the match is more than the luck of a search over the settings."""
    for test in results.on_lead(CHANGE, subject=SEARCH) if followed(results) else []:
        outcome = "It still beats" if test.verdict == FOUND else "It does not clearly beat"
        return f"{outcome} chance once a search over the settings is allowed for ({p_is(test)})."
    return ""


def search_in_full(results: Results) -> str:
    tests = {test.subject: test for test in results.on_lead(CHANGE)}
    if SEARCH not in tests:
        return ""
    return (
        f"The best of them gives {against_chance(tests[BEST_SETTING])}, where chance is each draw's own "
        f"best. The main result, set against that same best, gives {against_chance(tests[SEARCH])}. That is "
        "the price of choosing settings after seeing their results."
    ) + each_asset(results, SEARCH, " One asset at a time, it gives")


def each_asset(results: Results, change: str, opening: str) -> str:
    """A change's test on each asset alone, which a pooled test can outdo."""
    tests = where(results["sensitivity"], truth=results.lead_truth, change=change)
    own = [
        f"{p_is(test)} for {results.in_sentence(test.asset)}"
        for test in tests[tests["asset"].isin(results.context.labels)].itertuples()
    ]
    return f"{opening} {joined(own)}." if own[1:] else ""


def cell_by_cell(results: Results) -> str:
    periods = results.periods()
    for own, medoids in zip(
        results.on_lead(CHANGE, subject=RESAMPLING), results.on_lead(MEDOIDS), strict=False
    ):
        text = (
            f"With the {periods} resampled, the worst 5% of results reach chance in "
            f"{some_of(own.met, own.tried, 'cell')}."
        )
        if list(results.study.method.algorithms) != ["medoids"]:
            text += (
                f" For medoids, whose mean is {percent(medoids.rate)}, they do so in "
                f"{some_of(medoids.met, medoids.tried, 'cell')}."
            )
        if own.verdict != FIRM and own.met > own.tried / 2 and medoids.verdict in (NONE, SOME):
            text += " So the variation comes more from the algorithms than from the data."
        return text
    return f"The {periods} are too few to resample."


def squared_weights(results: Results) -> str:
    """The cell that the other reading of Algorithm 2's weights changes most."""
    cells = where(results["misclassification"], truth=results.lead_truth).dropna(subset="squared_beta")
    changed = [c for c in cells.itertuples() if c.squared_beta != c.misclassified]
    if not changed:
        return ""
    c = max(changed, key=lambda c: abs(c.squared_beta - c.misclassified))
    return (
        "One setting can decide a cell: with its weights β squared, Algorithm 2 misplaces "
        f"{c.squared_beta} of {c.markets} markets in the {c.dataset} dataset of "
        f"{results.in_sentence(c.asset)}, and not {c.misclassified}."
    )


def _actions(results: Results, *verdicts: str) -> str:
    actions = {ROW_ORDER: "reorder the markets", RESAMPLING: f"resample the {results.periods()}"}
    actions |= {SETTINGS: "vary the settings", WINDOWS: "use short windows"}
    chosen = [actions[v.subject] for v in results.on_lead(CHANGE) if v.verdict in verdicts]
    return joined(chosen, "or") if chosen else ""


def _exceptions(results: Results) -> str:
    """The headline pools the assets and the algorithms, so say if one of them does find something."""
    found = {results.in_sentence(asset): followed(results, asset) for asset in results.context.labels}
    if matches := [f"{joined(truths)} for {label}" for label, truths in found.items() if truths]:
        return f"Taken one asset at a time, the clusters do follow {joined(matches)}."
    for t in results.verdicts(DRIVER, asset="", subject=AS_IS):
        if t.verdict != NOT_FOUND:
            return f"Another algorithm does find {t.truth}: {against_chance(t)}."
    return "No match is clear enough to be called robust."

"""Does the match with the lead truth survive a change of order, sample, choices or source?"""

from collections.abc import Iterator

import pandas as pd

from covclust.report.page.finding import followed
from covclust.report.results import Results, where
from covclust.report.wording import against_chance, joined, percent, some_of
from covclust.study.drivers import AS_IS
from covclust.study.sensitivity import CHOICES, FIRM, LOST, MEDOIDS, ORDER, SAMPLE, WINDOWS

#: The pooled test's threshold is itself drawn at random, and is good to about this much.
CLOSE = 0.01


def firmness(results: Results) -> str:
    if not followed(results):
        return _exceptions(results)
    actions = {ORDER: "reorder the markets", SAMPLE: f"resample the {results.periods()}"}
    actions = {t: a for t, a in (actions | {CHOICES: "vary the settings"}).items() if t in results.trials}
    match = f"The match with {results.lead_truth}" if len(followed(results)) > 1 else "The match"
    if shaky := [action for trial, action in actions.items() if trial not in firm_under(results)]:
        return f"{match} is fragile: single results can be no better than chance if we {joined(shaky, 'or')}."
    return f"{match} is firm: it stays better than chance if we {joined(actions.values(), 'or')}."


def firm_under(results: Results) -> list[str]:
    return [trial for trial, v in results.trials.items() if v["verdict"] == FIRM]


def means(results: Results, lost: bool) -> list[str]:
    """The trials whose mean rate fails the pooled test, or passes it, each with that rate."""
    words = {ORDER: "the markets reordered", SAMPLE: f"the {results.periods()} resampled"}
    words |= {CHOICES: "other settings", WINDOWS: "short windows"}
    tried = ((words[trial], v) for trial, v in results.trials.items() if trial in words)
    return [
        f"{change} ({percent(v['rate'], 1)}{', borderline' if abs(v['rate'] - v['passing']) < CLOSE else ''})"
        for change, v in tried
        if (v["verdict"] == LOST) == lost
    ]


def cell_by_cell(results: Results) -> str:
    v, periods = results.trials, results.periods()
    if SAMPLE not in v:
        return f"The {periods} are too few to resample."
    own, medoids = (some_of(v[trial]["reach"], v[trial]["cells"], "cell") for trial in (SAMPLE, MEDOIDS))
    return (
        f"Single cells vary more. With the {periods} resampled, at least 1 result in 20 is no better than "
        f"chance in {own}. For medoids, whose mean is {percent(v[MEDOIDS]['rate'])}, that is so in {medoids}."
    )


def elsewhere(results: Results) -> str:
    if (own := _sources(results).drop_duplicates("asset")).empty:
        return ""
    match = "the match" if len(followed(results)) == 1 else f"a match with {results.lead_truth}"
    found, more = some_of(own["found"].sum(), len(own), "other data source"), len(only_by_medoids(results))
    further = f"{'one' if more == 1 else more}{' more' if own['found'].any() else ''}"
    medoids = f"; another algorithm does in {further}" if more else ""
    return f"The method finds {match} in {found}{medoids}."


def only_by_medoids(results: Results) -> list[str]:
    found = _sources(results).groupby("asset", sort=False)["found"]
    return [results.in_sentence(asset) for asset, tests in found if list(tests) == [False, True]]


def source_by_source(results: Results) -> Iterator[str]:
    for asset, tests in _sources(results).groupby("asset", sort=False):
        rates = ", and with medoids ".join(map(against_chance, tests.itertuples()))
        yield f"On {results.in_sentence(asset)}, the rate is {rates}."


def _sources(results: Results) -> pd.DataFrame:
    """Each further source's pooled tests: first by the study's algorithms, then by medoids."""
    rows = where(results["robustness"], truth=results.lead_truth)
    rows = rows.assign(medoids=rows["algorithm"] == "medoids").drop_duplicates(["asset", "medoids"])
    rows = rows.sort_values("medoids", kind="stable").filter(regex="^asset|^pooled_")
    return rows.rename(columns=lambda name: name.removeprefix("pooled_"))


def _exceptions(results: Results) -> str:
    """The headline pools the assets and the algorithms, so say if one of them does find something."""
    found = {results.in_sentence(asset): followed(results, asset) for asset in results.context.labels}
    if matches := [f"{joined(truths)} for {label}" for label, truths in found.items() if truths]:
        return f"Taken one asset at a time, the clusters do follow {joined(matches)}."
    for t in where(results["pooled_drivers"], asset="", driver=AS_IS, found=True).itertuples():
        return f"Another algorithm does find {t.truth}: {against_chance(t)}."
    return "No match is clear enough to be called robust."

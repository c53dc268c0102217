"""Does the match with the lead truth survive a change of order, sample, choices or source?"""

from collections.abc import Iterator

import pandas as pd

from covclust.report.page.finding import followed
from covclust.report.results import Results, where
from covclust.report.wording import against_chance, joined, percent, some_of
from covclust.study.trials import CHOICES, FIRM, LOST, MAIN, MEDOIDS, ORDER, SAMPLE, WINDOWS


def firmness(results: Results) -> str:
    if not followed(results):
        return _exceptions(results)
    changes, firm = _changes(results, [ORDER, SAMPLE, CHOICES]), firm_under(results)
    match = f"The match with {results.lead_truth}" if len(followed(results)) > 1 else "The match"
    if shaky := [change for trial, change in changes.items() if trial not in firm]:
        return f"{match} is fragile: single results can fall to chance with {joined(shaky, 'or')}."
    return f"{match} is firm: it stays better than chance with {joined(changes.values(), 'or')}."


def firm_under(results: Results) -> list[str]:
    return [trial for trial, v in results.trials.items() if v["verdict"] == FIRM]


def on_average(results: Results) -> str:
    v, changes = results.trials, _changes(results, [ORDER, SAMPLE, CHOICES, WINDOWS])
    text = f"By {results.lead_truth}, a mean rate under {percent(v[MAIN]['passing'], 1)} beats chance."
    for lost, outcome in (False, "passes"), (True, "fails"):
        means = [
            f"{change} ({percent(v[t]['rate'], 1)})"
            for t, change in changes.items()
            if (v[t]["verdict"] == LOST) == lost
        ]
        text += f" The mean {outcome} this test with {joined(means, 'or')}." if means else ""
    return text


def cell_by_cell(results: Results) -> str:
    v, periods = results.trials, results.periods()
    if SAMPLE not in v:
        return f"The {periods} are too few to resample."
    own, medoids = (some_of(v[trial]["reach"], v[trial]["cells"], "cell") for trial in (SAMPLE, MEDOIDS))
    return (
        f"With the {periods} resampled, the middle 90% of results reaches the chance rate in {own}. "
        f"Medoids average {percent(v[MEDOIDS]['rate'])} on the same resamples, and reach it in {medoids}."
    )


def elsewhere(results: Results, subject: str = "It") -> str:
    if (tests := _sources(results)).empty:
        return ""
    own = tests.drop_duplicates("asset")["found"]
    subject = subject if len(followed(results)) == 1 else f"A match with {results.lead_truth}"
    rescued = tests.loc[tests["found"], "asset"].nunique() - own.sum()
    more = f", though another algorithm finds it in {rescued}{' more' * bool(own.any())}" if rescued else ""
    return f"{subject} appears in {some_of(own.sum(), len(own), 'other data source')}{more}."


def source_by_source(results: Results) -> Iterator[str]:
    for asset, tests in _sources(results).groupby("asset", sort=False):
        rates = ", and with medoids ".join(map(against_chance, tests.itertuples()))
        yield f"On {results.in_sentence(asset)}, the rate is {rates}."


def _changes(results: Results, trials: list[str]) -> dict[str, str]:
    """Those of the trials that could be run, in words."""
    words = {ORDER: "the markets reordered", SAMPLE: f"the {results.periods()} resampled"}
    words |= {CHOICES: "other settings", WINDOWS: "short windows"}
    return {trial: words[trial] for trial in results.trials if trial in trials}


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
    for t in where(results["pooled_drivers"], asset="", driver="as is", found=True).itertuples():
        return f"Another algorithm does find {t.truth}: {against_chance(t)}."
    return "No match is clear enough to be called robust."

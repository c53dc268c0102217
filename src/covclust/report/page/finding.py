"""The first screen: a headline and up to four plain sentences. Every verdict comes from the results."""

import pandas as pd

from covclust.report.page import simulated
from covclust.report.page.answers import grouping
from covclust.report.results import Results, where
from covclust.report.wording import joined, percent
from covclust.study.drivers import found_by
from covclust.study.evidence import followed_truths


def headline(results: Results) -> str:
    if not results.has("misclassification"):
        return "Clustering simulated paths"
    if not results.has("evidence"):
        rates = results["misclassification"].groupby("truth", sort=False)["rate"].mean()
        return f"The rate is lowest by {rates.idxmin()}; it was not tested against chance"
    evidence = _ranked(results)
    followed = list(evidence.loc[evidence["supported"], "truth"])
    others = list(evidence.loc[~evidence["supported"], "truth"])
    if not followed:
        return f"The clusters do not clearly follow {joined(others, 'or')}"
    return f"The clusters follow {joined(followed)}" + (
        f" rather than {joined(others, 'or')}" if others else ""
    )


def finding(results: Results) -> list[str]:
    """The sentences under the headline."""
    sentences = []
    if results.has("evidence"):
        evidence = _ranked(results)
        best = evidence.iloc[0]
        sentences += [
            _against_chance(evidence),
            _firmness(results, best) if best["supported"] else _exceptions(results, best),
            grouping(results, best["truth"], named=evidence["supported"].sum() != 1),
        ]
    if results.has("simulation"):
        sentences.append(simulated.limit(results) or simulated.last_step(results))
        sentences += [] if results.has("misclassification") else [simulated.stress(results)]
    return list(filter(None, sentences))


def _ranked(results: Results) -> pd.DataFrame:
    """The ground truths: first those that the study follows, then those that some driver finds."""
    evidence = results["evidence"]
    found = [any(found_by(where(results["drivers"], truth=truth))) for truth in evidence["truth"]]
    return evidence.assign(found=found).sort_values(["supported", "found", "ari"], ascending=False)


def _against_chance(evidence: pd.DataFrame) -> str:
    best, others = evidence.iloc[0], list(evidence.loc[~evidence["supported"], "truth"])
    rate = (
        f"{best['truth']}, the method puts {percent(best['rate'])} of the markets in the wrong group, "
        f"where chance would misplace {percent(best['chance_rate'])}"
    )
    if not best["supported"]:
        return f"No match is clearly better than luck: by {rate}."
    return f"By {rate}" + (f"; by {joined(others, 'or')} it does not clearly beat chance." if others else ".")


def _firmness(results: Results, best: pd.Series) -> str:
    checks, periods = where(results["checks"], truth=best["truth"]), results.periods()
    trials = {"the markets are listed in another order": best["order_proof"]}
    if checks["resamples"].any():
        trials[f"the {periods} are resampled"] = best["sample_proof"]
    followed = _followed(results)
    clear = [label for label, truths in followed.items() if best["truth"] in truths]
    match = (
        f"The match, which is clear only for {joined(clear)},"
        if 0 < len(clear) < len(followed)
        else "The match"
    )
    if failed := [trial for trial, proof in trials.items() if proof <= best["significant"] / 2]:
        return f"{match} is fragile: the error can rise to that of chance when {joined(failed, 'or')}."
    if len(trials) > 1:
        return f"{match} is firm: the error stays below that of chance when {joined(trials, 'or')}."
    return f"{match} survives another order of the markets, but the {periods} are too few to resample."


def _exceptions(results: Results, best: pd.Series) -> str:
    """The headline pools the assets and the algorithms, so say if one of them does find something."""
    if matches := [f"{joined(truths)} for {label}" for label, truths in _followed(results).items() if truths]:
        return f"Taken one asset at a time, the clusters do follow {joined(matches)}."
    if found_by(where(results["drivers"], truth=best["truth"])).as_is:
        return (
            f"Medoids, a steadier algorithm, do find {best['truth']}, with {percent(best['medoids_rate'])} "
            "in the wrong group."
        )
    return ""


def _followed(results: Results) -> dict[str, list[str]]:
    by_asset = results["checks"].groupby("asset", sort=False)
    return {results.label(asset): followed_truths(cells) for asset, cells in by_asset}

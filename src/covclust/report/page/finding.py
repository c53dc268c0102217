"""The finding in a few sentences. Every number and every verdict in them comes from the results."""

import pandas as pd

from covclust.report.results import Results, measures_in, where
from covclust.report.wording import decimal, joined, measure_name, percent, spanning
from covclust.study.evidence import SIGNIFICANT, followed_truths

CLOSE_CORRELATION = 0.9
WEAK_ARI = 0.1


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
        sentences += [_against_chance(evidence) + _by_asset(results), _firmness(evidence)]
        sentences.append(" ".join(filter(None, [_volatility(results), _correlation(results)])))
    if results.has("simulation"):
        sentences.append(simulation_finding(results))
    return list(filter(None, sentences))


def simulation_finding(results: Results) -> str:
    last = where(results["simulation"], t=results["simulation"]["t"].max(), algorithm="offline")
    ends = [
        f"{spanning(map(percent, sorted(where(last, measure=measure)['rate'])))} with {measure_name(measure)}"
        for measure in measures_in(last)
    ]
    return f"On simulated paths at full length, Algorithm 1 misclassifies {joined(ends)}."


def _ranked(results: Results) -> pd.DataFrame:
    return results["evidence"].sort_values(["supported", "ari"], ascending=False, kind="stable")


def _against_chance(evidence: pd.DataFrame) -> str:
    rates = [
        f"{percent(t.rate)} by {t.truth} (chance: {percent(t.chance_rate)})" for t in evidence.itertuples()
    ]
    wins = [f"{t.significant} of {t.cells} cells by {t.truth}" for t in evidence.itertuples()]
    return (
        f"On average the share of markets misclassified is {joined(rates)}. "
        f"The clusters beat chance at the {SIGNIFICANT:.0%} level in {joined(wins)}."
    )


def _by_asset(results: Results) -> str:
    """The headline pools the assets, so say when they differ."""
    followed = {
        results.label(asset): joined(followed_truths(cells) or ["unclear"])
        for asset, cells in results["checks"].groupby("asset", sort=False)
    }
    if len(set(followed.values())) == 1:
        return ""
    matches = (f"{truths} in {name}" for name, truths in followed.items())
    return f" Asset by asset, the match is {joined(matches)}."


def _firmness(evidence: pd.DataFrame) -> str:
    best = evidence.iloc[0]
    rates = (f"{percent(t.medoids_rate)} by {t.truth}" for t in evidence.itertuples())
    medoids = f"Medoids, which ignore the row order, give {joined(rates)}"
    if not best["supported"]:
        return f"{medoids}."
    firm = min(best["order_proof"], best["sample_proof"]) > best["significant"] / 2
    return (
        f"The match by {best['truth']} is {'firm' if firm else 'fragile'}: of the cells that beat chance, "
        f"{best['order_proof']} reliably did so with the rows shuffled, and {best['sample_proof']} with the "
        f"months resampled. Over the open choices the median rate is {percent(best['choices_median'])}. "
        f"{medoids}."
    )


def _volatility(results: Results) -> str:
    correlations = where(results["baselines"], measure="volatility")["correlation"].dropna().sort_values()
    if correlations.empty or results.context.measure == "volatility":
        return ""
    close = correlations >= CLOSE_CORRELATION
    verdict = "mostly compares" if close.all() else "in part compares" if close.any() else "sees more than"
    return f"The dissimilarity {verdict} volatility (correlation {spanning(map(decimal, correlations))})."


def _correlation(results: Results) -> str:
    scores = where(results["baselines"], measure="correlation").dropna(subset="ari")
    if scores.empty or results.context.measure == "correlation":
        return ""
    parts = []
    for asset, rows in scores.groupby("asset", sort=False):
        ari = rows.groupby("truth", sort=False)["ari"].mean()
        found = ari.idxmax() if ari.max() >= WEAK_ARI else "no ground truth"
        parts.append(f"{found} in {results.label(asset)} (adjusted Rand index {decimal(ari.max())})")
    return f"Clustering on correlation finds {joined(parts)}."

"""The finding in a few sentences. Every number and every verdict in them comes from the results."""

import pandas as pd

from covclust.checks.summary import SIGNIFICANT
from covclust.report.results import Results, where
from covclust.report.wording import capital, decimal, joined, percent, spanning

LARGE_SHIFT = 0.05  # in a rate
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
        sentences += [
            " ".join(map(_against_chance, evidence.to_dict("records"))),
            _row_order(evidence.iloc[0]),
        ]
        sentences.append(" ".join(filter(None, [_volatility(results), _correlation(results)])))
    if results.has("simulation"):
        sentences.append(simulation_finding(results))
    return list(filter(None, sentences))


def simulation_finding(results: Results) -> str:
    rates = results["simulation"]
    last = where(rates, t=rates["t"].max(), algorithm="offline").groupby("measure", sort=False)["rate"]
    ends = [f"{spanning(map(percent, sorted(rate)))} with the {measure} measure" for measure, rate in last]
    return f"At the simulation's last step, Algorithm 1 misclassifies {joined(ends)}."


def _ranked(results: Results) -> pd.DataFrame:
    return results["evidence"].sort_values(["supported", "ari"], ascending=False, kind="stable")


def _against_chance(truth: dict) -> str:
    return (
        f"By {truth['truth']}, {percent(truth['rate'])} of markets are misclassified on average, against "
        f"{percent(truth['chance_rate'])} by chance, and {truth['significant']} of {truth['cells']} cells "
        f"beat chance at p < {SIGNIFICANT}."
    )


def _row_order(best: pd.Series) -> str:
    shift = best["order_q50"] - best["rate"]
    verdict = (
        "owes much to" if shift > LARGE_SHIFT else "is hurt by" if shift < -LARGE_SHIFT else "owes little to"
    )
    return (
        f"The rate by {best['truth']} {verdict} the order of the rows: shuffled, it is "
        f"{percent(best['order_q50'])}. Medoids, which ignore the order, give {percent(best['medoids_rate'])}."
    )


def _volatility(results: Results) -> str:
    correlations = where(results["baselines"], measure="volatility")["correlation"].dropna().sort_values()
    if correlations.empty or results.context.measure == "volatility":
        return ""
    close = correlations >= CLOSE_CORRELATION
    verdict = "mostly compares" if close.all() else "in part compares" if close.any() else "sees more than"
    return f"The dissimilarity {verdict} volatility (r = {spanning(map(decimal, correlations))})."


def _correlation(results: Results) -> str:
    scores = where(results["baselines"], measure="correlation").dropna(subset="ari")
    if scores.empty or results.context.measure == "correlation":
        return ""
    parts = []
    for asset, rows in scores.groupby("asset", sort=False):
        ari = rows.groupby("truth", sort=False)["ari"].mean()
        found = ari.idxmax() if ari.max() >= WEAK_ARI else "no ground truth"
        parts.append(f"{found} in {results.label(asset)} (adjusted Rand index {decimal(ari.max())})")
    return capital(f"clustering on correlation instead finds {joined(parts)}.")

"""The answer to each of the referee's questions, in a sentence or two made from the results.

A new line starts a paragraph. A check needs no function here: without one, the page shows its question, its
figures and its tables.
"""

import pandas as pd

from covclust.report.results import Results, where
from covclust.report.wording import decimal, joined, percent, spanning
from covclust.series.periods import block_length
from covclust.study.drivers import Found, found_by
from covclust.study.evidence import SIGNIFICANT

CLOSE_CORRELATION = 0.9
WEAK_ARI = 0.1
#: A gap in H that is worth a sentence.
OTHER_HURST = 0.05


def chance(results: Results) -> str:
    return " ".join(
        f"By {t.truth}, {t.significant} of {t.cells} cells beat chance at the {SIGNIFICANT:.0%} level, with "
        f"a mean ARI of {decimal(t.ari)}."
        for t in results["evidence"].itertuples()
    )


def row_order(results: Results) -> str:
    return f"The rows were shuffled {results.config['checks']['shuffles']:,} times. " + " ".join(
        f"By {t.truth}, the mean rate is {percent(t.rate)} in the sheet's order, {percent(t.order_q50)} in "
        f"the median shuffle and {percent(t.medoids_rate)} with medoids, which ignore the order."
        + _below_chance(t.order_proof, t.significant, "shuffles")
        for t in results["evidence"].itertuples()
    )


def resampling(results: Results) -> str:
    settings, checks = results.config["checks"], results["checks"]
    blocks = dict.fromkeys(
        f"{block_length(settings.get('block'), frequency)} {results.periods(asset)}"
        for asset, frequency in results.context.frequencies.items()
    )
    sentences = [f"There are {settings['resamples']:,} resamples, in blocks of {joined(blocks, 'or')}."]
    widths = (checks["bootstrap_q95"] - checks["bootstrap_q05"]).groupby(checks["truth"]).mean()
    sentences += [
        f"By {t.truth}, the intervals are {100 * widths[t.truth]:.0f} points wide on average."
        + _below_chance(t.sample_proof, t.significant, "resamples")
        for t in results["evidence"].itertuples()
        if pd.notna(widths[t.truth])
    ]
    if unsampled := (checks["resamples"] == 0).sum():
        sentences.append(f"{unsampled} cells have too few {results.periods()} to be resampled.")
    return " ".join(sentences)


def _below_chance(proof: int, significant: int, trials: str) -> str:
    if not significant:
        return ""
    return (
        f" In {proof} of the {significant} cells that beat chance, 95% of the {trials} stay below the mean "
        "chance rate."
    )


def specifications(results: Results) -> str:
    return " ".join(
        f"By {t.truth}, the median rate is {percent(t.open_median)} over the paper's open choices "
        f"({percent(t.open_lowest)} to {percent(t.open_highest)}) and {percent(t.alternatives_median)} over "
        f"our alternatives; the main table's mean is {percent(t.rate)}."
        for t in results["evidence"].itertuples()
    )


def baselines(results: Results) -> str:
    sentences, measure = [], results.context.measure
    correlations = where(results["baselines"], measure="volatility")["correlation"].dropna().sort_values()
    if len(correlations) and measure != "volatility":
        close = correlations >= CLOSE_CORRELATION
        verdict = (
            "mostly compares" if close.all() else "in part compares" if close.any() else "compares more than"
        )
        r = spanning(map(decimal, correlations))
        sentences.append(f"The study's measure {verdict} volatility (correlation {r}).")
    scores = where(results["baselines"], measure="correlation").dropna(subset="ari")
    if len(scores) and measure != "correlation":
        parts = []
        for asset, rows in scores.groupby("asset", sort=False):
            ari = rows.groupby("truth", sort=False)["ari"].mean()
            found = ari.idxmax() if ari.max() >= WEAK_ARI else "no ground truth"
            parts.append(f"{found} for {results.label(asset)} (ARI {decimal(ari.max())})")
        sentences.append(f"Clustering on correlation finds {joined(parts)}.")
    return " ".join(sentences)


def drivers(results: Results) -> str:
    paragraphs = []
    for truth, rows in results["drivers"].groupby("truth", sort=False):
        wins = (rows["p_value"] < SIGNIFICANT).groupby(rows["driver"], sort=False).sum()
        counts = joined(f"{count} with “{driver}”" for driver, count in wins.items())
        tally = f" Of the {len(rows) // len(wins)} datasets, medoids beat chance in {counts}."
        paragraphs.append(grouping(results, truth) + (tally if wins.any() else ""))
    return "\n".join(paragraphs)


def grouping(results: Results, truth: str, named: bool = True) -> str:
    """Whether a ground truth's groups differ in volatility or in self-similarity, in one sentence."""
    assets: dict[tuple[str, str], list[str]] = {}
    for asset, rows in where(results["drivers"], truth=truth).groupby("asset", sort=False):
        assets.setdefault(_verdict(found_by(rows)), []).append(results.label(asset))
    each = "; ".join(f"for {joined(names)} {said}" for (said, _), names in assets.items())
    text = each if len(assets) > 1 else ": ".join(filter(None, *assets))
    return f"By {truth}, {text}." if named else f"On these data, {text}."


def _verdict(found: Found) -> tuple[str, str]:
    """What the drivers show, and how."""
    if found.hurst is None:
        volatility = "volatility alone finds" if found.volatility else "volatility does not find"
        return f"{volatility} the groups, and self-similarity could not be estimated", ""
    if found.volatility and found.hurst:
        return "the groups differ in both volatility and self-similarity", "each finds them alone"
    if found.hurst:
        how = "how rough the series are tells the groups apart, and how much they move does not"
        return "the grouping is one of self-similarity, not of volatility", how
    if not found.volatility:
        return "neither volatility nor self-similarity finds the groups", ""
    if found.without_volatility:
        how = "the match survives when all series are scaled to one volatility"
        return "volatility finds the groups and self-similarity does not, but there is more to them", how
    how = "how much the series move tells the groups apart, and how rough they are does not"
    return "the grouping is one of volatility, not of self-similarity", how


def roughness(results: Results) -> str:
    paragraphs = []
    for asset, rows in where(results["roughness"], dataset="offline").groupby("asset", sort=False):
        name, known = results.dataset_name(asset, "offline"), rows.dropna(subset="hurst")
        if known.empty:
            paragraphs.append(f"{name}: no market has an estimate. roughness.csv gives the reasons.")
            continue
        above, below = (known["hurst"] > known["null_q95"]).sum(), (known["hurst"] < known["null_q05"]).sum()
        hurst, low, high = map(decimal, known[["hurst", "null_q05", "null_q95"]].mean())
        paragraphs.append(
            f"{name}: most markets show {'' if above > len(known) / 2 else 'no clear '}long memory. H is "
            f"{hurst} on average, and shuffled {results.periods(asset)} give {low} to {high}. Of "
            f"{len(known)} markets, {above} lie above their band and {below} below it."
            + _paper_input(results, asset, known)
        )
    return "\n".join(paragraphs)


def _paper_input(results: Results, asset: str, known: pd.DataFrame) -> str:
    theirs = known["paper_input_hurst"].mean()
    gap = theirs - known["hurst"].mean()
    opening = f" The paper's input, {results.inputs(asset, 'paper', 'increments')}, gives {decimal(theirs)}"
    if results.is_spread(asset):
        return f"{opening}: averaging makes even a random walk look persistent." if gap > OTHER_HURST else ""
    return f"{opening}: differencing twice pulls any H towards 0." if gap < -OTHER_HURST else ""


def silhouettes(results: Results) -> str:
    counts = results["cluster_counts"]
    grouped = counts.loc[counts["k"] > 1, "k"].sort_values()
    test = "The silhouette always peaks somewhere, so it is set against clouds of points that have no groups."
    if grouped.empty:
        return f"{test} By that test, no dataset falls into separate groups."
    rest = ", and the rest show no separate groups" if len(grouped) < len(counts) else ""
    groups = spanning(map(str, grouped))
    return f"{test} By that test, {len(grouped)} of the {len(counts)} datasets have {groups} groups{rest}."


ANSWERS = {
    answer.__name__: answer
    for answer in (chance, row_order, resampling, specifications, baselines, drivers, roughness, silhouettes)
}

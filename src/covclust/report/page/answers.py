"""The appendix's answer to each check's question, in a sentence or two made from the results.

A function has its check's name, and a new line starts a paragraph. A check needs none: without one,
the page shows its question, its figures and its tables.
"""

import pandas as pd

from covclust.core.errors import counted
from covclust.report.results import Results, where
from covclust.report.wording import decimal, joined, percent, spanning
from covclust.series.periods import block_length

CLOSE_CORRELATION = 0.9
#: A gap in H that is worth a sentence.
OTHER_HURST = 0.05


def row_order(results: Results) -> str:
    return f"The rows were shuffled {results.checks.shuffles:,} times. " + " ".join(
        f"By {t.truth}, the mean rate is {percent(t.rate)} in the sheet's order, {percent(t.order_q50)} in "
        f"the median shuffle and {percent(t.medoids_rate)} with medoids, which ignore the order."
        for t in results["evidence"].itertuples()
    )


def resampling(results: Results) -> str:
    settings = results.checks
    blocks = dict.fromkeys(
        f"{block_length(settings.block, results.frequency(asset))} {results.periods(asset)}"
        for asset in results.context.labels
    )
    text = f"There are {settings.resamples:,} resamples, in blocks of {joined(blocks, 'or')}."
    if unsampled := (results["checks"]["resamples"] == 0).sum():
        text += f" The {results.periods()} are too few to resample in {counted(unsampled, 'cell')}."
    return text


def specifications(results: Results) -> str:
    return " ".join(
        f"By {t.truth}, the median rate is {percent(t.open_median)} over the paper's open choices "
        f"({percent(t.open_lowest)} to {percent(t.open_highest)}) and {percent(t.alternatives_median)} over "
        f"the other measures; the main table's mean is {percent(t.rate)}."
        for t in results["evidence"].itertuples()
    )


def baselines(results: Results) -> str:
    correlations = where(results["baselines"], measure="volatility")["correlation"].dropna().sort_values()
    if correlations.empty or results.context.measure == "volatility":
        return ""
    close = correlations >= CLOSE_CORRELATION
    verdict = (
        "mostly compares" if close.all() else "in part compares" if close.any() else "compares more than"
    )
    return f"The study's measure {verdict} volatility (correlation {spanning(map(decimal, correlations))})."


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

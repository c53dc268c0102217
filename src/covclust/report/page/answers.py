"""The appendix's answer to each check's question, in a sentence or two made from the results.

A function has its check's name, and a new line starts a paragraph. A check needs none: without one,
the page shows its question, its figures and its tables.
"""

from covclust.core.errors import counted
from covclust.report.results import Results
from covclust.report.wording import capital, decimal, joined, percent, some_of, spanning
from covclust.series.periods import block_length
from covclust.study.hurst_gaps import HIGHER, LOWER
from covclust.study.verdicts.row import ALL, MOST, NONE
from covclust.study.verdicts.structure import (
    ABOVE_BAND,
    BELOW_BAND,
    PAPER_INPUT,
    SEPARATE_GROUPS,
)
from covclust.study.verdicts.traits import LIKE_VOLATILITY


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
    for like in results.verdicts(LIKE_VOLATILITY) if results.context.measure != "volatility" else []:
        verdict = {ALL: "mostly compares", NONE: "compares more than"}.get(like.verdict, "in part compares")
        correlations = spanning(map(decimal, [like.low, like.high]))
        return f"The study's measure {verdict} volatility (correlation {correlations})."
    return ""


def roughness(results: Results) -> str:
    return "\n".join(_memory(results, asset) for asset in results.context.labels)


def _memory(results: Results, asset: str) -> str:
    name = results.dataset_name(asset, "offline")
    if not (estimated := results.verdicts(ABOVE_BAND, asset=asset)):
        return f"{name}: no market has an estimate. roughness.csv gives the reasons."
    (above,), (below,) = estimated, results.verdicts(BELOW_BAND, asset=asset)
    hurst, low, high = map(decimal, [above.value, above.low, above.high])
    return (
        f"{name}: most markets show {'' if above.verdict in (ALL, MOST) else 'no clear '}long memory. H is "
        f"{hurst} on average, and shuffled {results.periods(asset)} give {low} to {high}. Of "
        f"{above.tried} markets, {above.met} lie above their band and {below.met} below it."
    ) + _paper_input(results, asset)


def _paper_input(results: Results, asset: str) -> str:
    expected, why = (
        (HIGHER, "averaging makes even a random walk look persistent")
        if results.is_spread(asset)
        else (LOWER, "differencing twice pulls any H towards 0")
    )
    inputs = results.inputs(asset, "paper", "increments")
    found = results.verdicts(PAPER_INPUT, asset=asset, verdict=expected)
    return "".join(f" {capital(inputs)} give {decimal(theirs.value)}: {why}." for theirs in found)


def silhouettes(results: Results) -> str:
    (grouped,) = results.verdicts(SEPARATE_GROUPS)
    test = "The silhouette always peaks somewhere, so it is set against clouds of points that have no groups."
    if grouped.verdict == NONE:
        return f"{test} By that test, no dataset falls into separate groups."
    groups = spanning(f"{k:.0f}" for k in (grouped.low, grouped.high))
    datasets = some_of(grouped.met, grouped.tried, "dataset")
    return f"{test} By that test, there are {groups} separate groups in {datasets}."

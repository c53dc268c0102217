"""The answer to each of the referee's questions, in a sentence or two made from the results."""

from covclust.report.results import Results, where
from covclust.report.wording import decimal, joined, percent, spanning


def chance(results: Results) -> str:
    return " ".join(
        f"By {t.truth}, {t.significant} of {t.cells} cells beat chance, with a mean ARI of {decimal(t.ari)}."
        for t in results["evidence"].itertuples()
    )


def row_order(results: Results) -> str:
    return " ".join(
        f"By {t.truth}, the sheet's order does better than the median shuffle in {t.order_helps} of "
        f"{t.cells} cells, with a mean rate of {percent(t.rate)} against {percent(t.order_q50)}."
        for t in results["evidence"].itertuples()
    )


def resampling(results: Results) -> str:
    sentences = []
    for truth, cells in results["checks"].dropna(subset="bootstrap_q95").groupby("truth", sort=False):
        width = (cells["bootstrap_q95"] - cells["bootstrap_q05"]).mean()
        clear = (cells["bootstrap_q95"] < cells["chance_rate"]).sum()
        sentences.append(
            f"By {truth}, the intervals are {100 * width:.0f} points wide on average, and {clear} of "
            f"{len(cells)} lie wholly below the chance rate."
        )
    if unsampled := (results["checks"]["resamples"] == 0).sum():
        sentences.append(f"{unsampled} cells have too few months to be resampled.")
    return " ".join(sentences)


def specifications(results: Results) -> str:
    return " ".join(
        f"By {t.truth}, the rates run from {percent(t.choices_lowest)} to {percent(t.choices_highest)}, "
        f"with a median of {percent(t.choices_median)}; the main table's mean is {percent(t.rate)}."
        for t in results["evidence"].itertuples()
    )


def silhouettes(results: Results) -> str:
    medoids = where(results["silhouettes"], algorithm="medoids")
    best = medoids.loc[medoids.groupby(["asset", "dataset"], sort=False)["silhouette"].idxmax()]
    peaks = [
        f"{spanning(map(str, sorted(kappas)))} clusters for {results.label(asset)}"
        for asset, kappas in best.groupby("asset", sort=False)["kappa"]
    ]
    return f"With medoids, the silhouette is widest at {joined(peaks)}."

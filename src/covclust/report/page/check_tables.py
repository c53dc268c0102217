"""The appendix's table for each check, by its name. One that has none is shown as its CSV files have it."""

from covclust.config.assets import ROLLING
from covclust.core.choices import CLOUDS
from covclust.report.page.listing import DATASET, crossed, listing
from covclust.report.results import Results, every_choice, where
from covclust.report.tables.model import Table
from covclust.study.comparison import CELL

TEST = ["rate", "null_rate", "p_value", "one_cluster_rate"]


def specifications(results: Results) -> Table:
    rates = every_choice(results).groupby(["asset", "truth", "measure"], sort=False)["rate"]
    rows = rates.agg(lowest_rate="min", median_rate="median", highest_rate="max").reset_index()
    note = (
        "The range covers every cell and setting. paper is the text's measure, and matlab the code's. "
        "log-euclidean has windows of 23, and the next section gives the study's measure windows too."
    )
    return listing(results, rows, "The rates under each measure.", ["asset", "truth"], note)


def market_windows(results: Results) -> Table:
    caption = "The rates when the measure is averaged over short windows."
    return crossed(results, results["market_windows"], [*DATASET, "algorithm"], "window", caption, "truth")


def roughness(results: Results) -> Table:
    known = (
        results["roughness"].dropna(subset="hurst").eval("above = hurst > null_q95\nbelow = hurst < null_q05")
    )
    groups = [
        known["market"].map(results.sheet.groups[t]).rename("group") for t in results.context.truths[-1:]
    ]
    rows = known.groupby([*DATASET, *groups], sort=False)
    means = rows[["hurst", "null_q05", "null_q95", "paper_input_hurst"]].mean()
    table = rows.size().to_frame("markets").join([means, rows[["above", "below"]].sum()]).reset_index()
    note = (
        "Without memory, 1 market in 20 lies above its band and 1 in 20 below. Markets that move together "
        "share their noise, so many can do so at once. The file says why any market lacks an estimate."
    )
    return listing(results, table, "The mean H, and the markets outside their band.", DATASET, note)


def silhouettes(results: Results) -> Table:
    widths = where(results["silhouettes"], algorithm="medoids").sort_values("silhouette", kind="stable")
    rows = results["cluster_counts"].join(widths.groupby(DATASET)[["kappa", "silhouette"]].last(), on=DATASET)
    rows = rows[[*DATASET, "kappa", "silhouette", "p_value", "k"]].rename(columns={"kappa": "widest at"})
    rows = rows.assign(p_value_draws=CLOUDS)
    note = "1 means no separate groups: the markets may still differ, but by degrees."
    return listing(results, rows, "The number of groups that the data suggest.", note=note)


def timeline(results: Results) -> Table:
    rates = results["timeline"].dropna(subset="rate").groupby(["asset", "truth"], sort=False)["rate"]
    rows = rates.agg(last_rate="last", lowest_rate="min", median_rate="median", highest_rate="max")
    return listing(results, rows.reset_index(), "Algorithm 2's rate on the data known at each date.")


def surrogates(results: Results) -> Table:
    rows = results["pooled"][["truth", "asset", *TEST, "draws"]]
    return listing(results, rows, "The pooled tests, for each asset and for all.", ["truth"])


def sensitivity(results: Results) -> Table:
    rows = results["sensitivity"][["truth", "asset", "change", *TEST[:3], "draws"]]
    note = "“Search” is the main result against each draw's best setting."
    return listing(results, rows, "Each change against its own chance.", ["truth"], note)


def periods(results: Results) -> Table:
    rows = results["periods"].drop(columns=["null_q05", "null_q95"])
    rows = rows[(rows["period"] != ROLLING) | rows["algorithm"].isin(["medoids", ""])]
    rows = rows.assign(period=rows.pop("start") + " to " + rows.pop("end"), p_value_draws=rows.pop("draws"))
    rows["reason"] = (rows["period"] + ": " + rows["reason"]).where(rows["reason"] != "", "")
    note = "“Together” is the mean over the study's algorithms. The file has them for the windows too."
    return listing(results, rows, "The rates in each period.", ["asset", "truth"], note)


def robustness(results: Results) -> Table:
    rows = results["robustness"][[*CELL, "markets", *TEST, "draws"]]
    return listing(results, rows, "Each cell on the further sources.", ["asset", "truth"])


def permutation(results: Results) -> Table:
    rows = results["checks"][[*CELL, "rate", "chance_rate", "p_value", "ari"]]
    rows = rows.assign(p_value_draws=results.checks.permutations)
    note = (
        "This test takes markets to be independent, so its p is too small. No verdict rests on it. "
        "ARI, the adjusted Rand index, is 1 for a perfect match and 0 for chance."
    )
    return listing(results, rows, "Each rate against permuted labels.", ["truth"], note)


def baselines(results: Results) -> Table:
    rows = results["baselines"].drop(columns="markets")
    note = "The last column is a measure's correlation with the study's, over all pairs of markets."
    return listing(results, rows, "Medoids on the study's measure and on two simple ones.", DATASET, note)


def drivers(results: Results) -> Table:
    rows = results["drivers"].drop(columns=["markets", "returns_p_value"])
    draws = rows["asset"].map(lambda asset: results.checks.draws_at(results.frequency(asset)))
    rows = rows.assign(p_value_draws=results.checks.permutations, alike_p_value_draws=draws)
    caption = "Medoids on each trait, against permuted labels and against alike markets."
    return listing(results, rows, caption, [*DATASET, "truth"])


def names(results: Results) -> Table:
    note = (
        "Nearest is the fewest markets by which our list differs from the paper's, over the shuffles. "
        "Next is the share of shuffles within 3. “Returns” are the series themselves, not their changes."
    )
    return listing(results, results["names"], "How near our lists come to the paper's.", DATASET, note)


def hurst_groups(results: Results) -> Table:
    rows = results["hurst_groups"].dropna(subset="hurst").drop(columns=["frequency", "markets", "se"])
    caption = "Each group's mean H, and its gap to the first group with the 95% interval."
    return listing(results, rows, caption, [*DATASET, "truth"])

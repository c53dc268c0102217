"""The appendix's table for each check. A check that has none here is shown as its CSV files have it."""

from collections.abc import Callable

from covclust.report.page.listing import crossed, listing
from covclust.report.results import Results, every_choice, where
from covclust.report.tables.model import Table
from covclust.study.comparison import CELL

DATASET = ["asset", "dataset"]


def plain(
    name: str, columns: list[str], by: list[str], caption: str, note: str = ""
) -> Callable[[Results], Table]:
    return lambda results: listing(results, results[name][[*by, *columns]], caption, by, note)


def specifications(results: Results) -> Table:
    rates = every_choice(results).groupby(["asset", "truth", "measure"], sort=False)["rate"]
    rows = rates.agg(lowest_rate="min", median_rate="median", highest_rate="max").reset_index()
    note = "The range covers every cell and setting. paper is the text's measure, and matlab the code's."
    return listing(results, rows, "The rates under each measure.", ["asset", "truth"], note)


def market_windows(results: Results) -> Table:
    caption = "The rates when the measure is averaged over short windows."
    return crossed(results, results["market_windows"], [*DATASET, "algorithm"], "window", caption, ["truth"])


def roughness(results: Results) -> Table:
    known, truth = results["roughness"].dropna(subset="hurst"), results.context.truths[-1]
    rows = known.assign(
        group=known["market"].map(results.sheet.groups[truth]),
        above=known["hurst"] > known["null_q95"],
        below=known["hurst"] < known["null_q05"],
    ).groupby([*DATASET, "group"], sort=False)
    means = {
        "hurst": "hurst",
        "null_q05": "band from",
        "null_q95": "to",
        "paper_input_hurst": "H of the paper's input",
    }
    table = rows[["above", "below"]].sum().join(rows[list(means)].mean().rename(columns=means))
    table.insert(0, "markets", rows.size())
    note = (
        "Without memory, 1 market in 20 lies above its band and 1 in 20 below. Markets that move together "
        "share their noise, so many can do so at once. The file says why any market lacks an estimate."
    )
    return listing(
        results,
        table.reset_index(),
        "Each group's mean H, and its markets outside their band.",
        DATASET,
        note,
    )


def silhouettes(results: Results) -> Table:
    widest = (
        where(results["silhouettes"], algorithm="medoids")
        .sort_values("silhouette", kind="stable")
        .groupby(DATASET)
    )
    rows = results["cluster_counts"].join(widest[["kappa", "silhouette"]].last(), on=DATASET)
    rows = rows[[*DATASET, "kappa", "silhouette", "p_value", "k"]].rename(columns={"kappa": "widest at"})
    note = "1 means no separate groups: the markets may still differ, but by degrees."
    return listing(results, rows, "The number of groups that the data suggest.", note=note)


def timeline(results: Results) -> Table:
    rates = results["timeline"].dropna(subset="rate").groupby(["asset", "truth"], sort=False)["rate"]
    rows = rates.agg(last_rate="last", lowest_rate="min", median_rate="median", highest_rate="max")
    return listing(results, rows.reset_index(), "Algorithm 2's rate on the data known at each date.")


TABLES = {
    table.__name__: table for table in (specifications, market_windows, roughness, silhouettes, timeline)
} | {
    "alike": plain(
        "pooled",
        ["asset", "rate", "null_rate", "p_value", "one_cluster_rate", "draws"],
        ["truth"],
        "The pooled tests.",
    ),
    "chance": plain(
        "checks",
        [*CELL[:3], "rate", "chance_rate", "p_value", "ari"],
        ["truth"],
        "Each rate against permuted labels.",
        "This test takes markets to be independent, so its p is too small. No verdict rests on it. "
        "ARI, the adjusted Rand index, is 1 for a perfect match and 0 for chance.",
    ),
    "baselines": plain(
        "baselines",
        ["measure", "truth", "rate", "ari", "correlation", "reason"],
        DATASET,
        "Medoids on the study's measure and on two simple ones.",
        "The last column is a measure's correlation with the study's, over all pairs of markets.",
    ),
    "drivers": plain(
        "drivers",
        ["driver", "rate", "chance_rate", "p_value", "alike_p_value", "reason"],
        [*DATASET, "truth"],
        "Medoids on each trait, against permuted labels and against alike markets.",
    ),
    "robustness": plain(
        "robustness",
        ["dataset", "algorithm", "markets", "rate", "null_rate", "p_value", "one_cluster_rate"],
        ["asset", "truth"],
        "Each cell on the further sources.",
    ),
    "hurst_groups": plain(
        "hurst_groups",
        ["horizon", "group", "hurst", "gap", "low", "high", "verdict", "reason"],
        [*DATASET, "truth"],
        "Each group's mean H, and its gap to the first group with the 95% interval.",
    ),
}

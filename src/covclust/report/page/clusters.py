"""The clusters themselves: by groups if the study has a ground truth, and else described."""

from covclust.core.errors import listing as some_names
from covclust.report.page.listing import DATASET, listing
from covclust.report.results import Results, where
from covclust.report.tables.model import Panel, Table, unshared
from covclust.report.wording import decimal, some_of, spanning
from covclust.study.verdicts.row import ALL, NONE
from covclust.study.verdicts.structure import SEPARATE_GROUPS, STABLE, STABLE_JACCARD

CELL = [*DATASET, "algorithm"]
MOST_COLUMNS = 24


def by_groups(results: Results, truth: str) -> Table:
    """For each asset, the first of its cells. The file has them all."""
    panels = []
    for _, cells in where(results["cluster_groups"], truth=truth).groupby("asset", sort=False):
        cell = cells.iloc[0][CELL]
        counts = where(cells, **cell).pivot(index="group", columns="cluster", values="markets")
        counts = counts.reindex([group for group in results.groups(truth) if group in counts.index])
        if counts.shape[1] <= MOST_COLUMNS:
            rows = [[group, *(f"{n:.0f}" if n > 0 else "·" for n in row)] for group, row in counts.iterrows()]
            headings = [("", "Group"), *(("Cluster", str(cluster)) for cluster in counts)]
            panels.append(Panel(headings, rows, results.cell_name(*cell), numeric_from=1))
    caption = f"How many markets of each group by {truth} fall in each cluster."
    return Table(caption, panels, ["cluster_groups.csv has every cell."])


def headline(results: Results) -> str:
    sizes = sorted(results["clusters"].groupby(CELL).size())
    if sizes[-1] == 1:
        return "The markets form no separate groups"
    text = f"The markets are put in {spanning(map(str, sizes))} clusters"
    for stable in results.verdicts(STABLE):
        return text + {ALL: ", all stable", NONE: ", none of them stable"}.get(
            stable.verdict, ", some of them stable"
        )
    return text


def stability(results: Results) -> str:
    for stable in results.verdicts(STABLE):
        return (
            f"When the {results.periods()} are resampled, the mean Jaccard index reaches {STABLE_JACCARD} in "
            f"{some_of(stable.met, stable.tried, 'cluster')}, and is "
            f"{spanning(map(decimal, [stable.low, stable.high]))}."
        )
    return "Their stability was not tested."


def reality(results: Results) -> str:
    test = "A test against clouds of points finds"
    for groups in results.verdicts(SEPARATE_GROUPS):
        if groups.verdict == NONE:
            return f"{test} no separate groups, so the markets may differ only by degrees."
        count = spanning(f"{k:.0f}" for k in (groups.low, groups.high))
        datasets = f" in {some_of(groups.met, groups.tried, 'dataset')}" * int(groups.tried > 1)
        return f"{test} {count} separate groups{datasets}."
    return ""


def described(results: Results) -> Table:
    rows = (
        results["clusters"]
        .drop(columns="truth")
        .rename(columns={"markets": "size", "typical": "most typical"})
    )
    note = "Volatility is the median standard deviation of what is compared."
    if results.has("stability"):
        rows = rows.merge(results["stability"].drop(columns="resamples"), how="left")
        note += " The Jaccard index is 1 if every resample gives the cluster exactly."
    return listing(results, rows, "What each cluster is like.", CELL, note)


def members(results: Results) -> Table:
    rows, caption = results["assignments"], "The markets of each cluster"
    if results.has("confidence"):
        rows = rows.merge(results["confidence"], how="left").sort_values(
            "confidence", ascending=False, kind="stable"
        )
        rows["market"] += [f" ({share:.0%})" if share >= 0 else "" for share in rows["confidence"]]
        caption += ", each with the share of resamples in which it stays there"
    panels = []
    for cell in results["clusters"][CELL].drop_duplicates().to_dict("records"):
        lists = where(rows, **cell).groupby("cluster")["market"]
        texts = [[str(cluster), some_names(names, most=500)] for cluster, names in lists]
        panels.append(Panel(unshared("Cluster", "Markets"), texts, results.cell_name(*cell.values())))
    return Table(f"{caption}.", panels)

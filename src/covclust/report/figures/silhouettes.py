"""Mean silhouette width by number of clusters."""

from matplotlib.figure import Figure

from covclust.report.figures.style import (
    BLUE,
    GREEN,
    LINES,
    PALE,
    PURPLE,
    VERMILION,
    key,
    legend,
    new_figure,
    short,
)
from covclust.report.results import ALGORITHMS, Results, where

CAPTION = """
Mean silhouette width for each number of clusters. Near 1 the clusters are well apart; near 0 they are not.
The shaded number is the one that a test against clouds without groups gives, and 1 means no groups.
"""

STYLES = {"offline": (BLUE, "o"), "online": (VERMILION, "s"), "medoids": (GREEN, "^"), "ward": (PURPLE, "D")}


def draw(results: Results) -> Figure:
    widths = results["silhouettes"]
    assets, algorithms = list(widths["asset"].unique()), list(widths["algorithm"].unique())
    datasets = list(widths["dataset"].unique())
    title = "How well separated the clusters are, by their number"
    figure = new_figure(1.1 + 1.5 * len(assets), title, results.context.synthetic)
    panels = figure.subplots(len(assets), len(datasets), sharex=True, sharey=True, squeeze=False)
    for row, asset in zip(panels, assets, strict=True):
        for axes, dataset in zip(row, datasets, strict=True):
            for algorithm in algorithms:
                line = where(widths, asset=asset, dataset=dataset, algorithm=algorithm)
                colour, marker = STYLES[algorithm]
                axes.plot(
                    line["kappa"], line["silhouette"], marker + LINES[algorithm], color=colour, markersize=3.5
                )
            for k in where(results["cluster_counts"], asset=asset, dataset=dataset)["k"]:
                axes.axvspan(k - 0.2, k + 0.2, color=PALE, linewidth=0, zorder=0)
            axes.set_title(f"{short(results.label(asset))}, {dataset} dataset")
            axes.grid(axis="y")
        row[0].set_ylabel("Silhouette width")
    for axes in panels[-1]:
        axes.set_xticks([1, *widths["kappa"].unique()])
        axes.set_xlabel("Number of clusters")
    keys = [key(ALGORITHMS[name], *STYLES[name], LINES[name]) for name in algorithms]
    legend(figure, [*keys, key("Groups found", PALE, "s", markersize=8)])
    return figure

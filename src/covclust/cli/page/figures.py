"""The page's own figures: the matrix beside a tree, and each series' cluster over time."""

import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, PowerNorm
from matplotlib.figure import Figure
from scipy.cluster.hierarchy import dendrogram, linkage
from scipy.spatial.distance import squareform

from covclust.cli.clusters import Clusters
from covclust.cli.time_axis import time_axis
from covclust.core.typical import sample
from covclust.inference.over_time import ABSENT
from covclust.report.figures.style import (
    GREY,
    MOST_NAMES,
    key,
    legend,
    name_rows,
    new_figure,
    palette,
    rows_height,
    without_frame,
)

#: More would be finer than the picture's pixels.
_MOST_SERIES = 500


def matrix(clusters: Clusters) -> Figure:
    shown = sample(clusters.members, _MOST_SERIES)
    d, labels = clusters.comparison.d[np.ix_(shown, shown)], clusters.labels[clusters.comparison.kept][shown]
    order, branches = tree(d, labels)
    figure = new_figure(5.6, _title("The dissimilarity of each pair", len(shown), clusters), False)
    left, edge, axes = figure.subplots(1, 3, sharey=True, width_ratios=[9, 1, 36], gridspec_kw={"wspace": 0})

    left.add_collection(LineCollection(list(branches), colors=GREY, linewidths=0.6))
    left.set(xlim=(1.02 * branches[..., 0].max() or 1, 0), xticks=[])
    edge.imshow(labels[order, None], aspect="auto", interpolation="none", **_colours(clusters.k))
    # A square-root scale, or one wild series would leave all the others the same shade. It starts near the
    # closest pair, since correlations keep all pairs far from 0.
    scale = PowerNorm(0.5, squareform(d, checks=False).min() * 0.9, d.max() or 1)
    ordered = d[np.ix_(order, order)].clip(min=scale.vmin)
    image = axes.imshow(ordered, cmap="bone", norm=scale, aspect="auto", interpolation="none")
    name_rows(axes, list(clusters.path.columns[shown[order]]), min(6.5, 290 / len(shown)))
    for part in left, edge, axes:
        without_frame(part)
        part.set(xticks=[], ylabel="")
        part.tick_params(labelleft=False, labelright=part is axes)
    figure.colorbar(image, ax=axes, shrink=0.5, label="Dissimilarity (dark is alike)")
    _name_clusters(figure, clusters.k)
    return figure


def tree(d: np.ndarray, labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The order of the leaves, and each branch's four corners as (height, place), by average linkage.

    Each cluster is joined up before it is joined to another, so that the leaves are in cluster order.
    """
    apart = 2 * d.max() or 1
    joins = linkage(squareform(d + apart * (labels[:, None] != labels), checks=False), "average")
    joins[len(d) - len(set(labels)) :, 2] -= apart
    joins[:, 2] = joins[:, 2].clip(min=0)
    drawn = dendrogram(joins, no_plot=True)
    places = (np.array(drawn["icoord"]) - 5) / 10  # SciPy puts the leaves at 5, 15, 25...
    return np.array(drawn["leaves"]), np.stack([drawn["dcoord"], places], axis=2)


def over_time(clusters: Clusters, by_date: pd.DataFrame) -> Figure:
    shown = sample(clusters.members, _MOST_SERIES)
    grid = by_date.iloc[:, clusters.comparison.kept[shown]].where(lambda labels: labels != ABSENT)
    # By the last cluster, and within it by the time spent there.
    last = grid.ffill().iloc[-1]
    grid = grid.iloc[:, np.lexsort([-grid.eq(last).mean(), last])]
    title = _title("Each series' cluster, on the data known at the time", len(shown), clusters)
    figure = new_figure(1.1 + rows_height(min(len(shown), MOST_NAMES * 3 // 4)), title, False)
    axes = figure.subplots()
    times = time_axis(axes, grid.index, most_ticks=8)
    axes.pcolormesh(times, range(grid.shape[1]), grid.T.to_numpy(), shading="nearest", **_colours(clusters.k))
    name_rows(axes, list(grid.columns), min(6.5, 440 / len(shown)))
    axes.set_ylabel(axes.get_ylabel().replace("markets", "series"))
    _name_clusters(figure, clusters.k)
    return figure


def _title(title: str, shown: int, clusters: Clusters) -> str:
    return title if shown == len(clusters.comparison.d) else f"{title} (a sample of {shown:,} series)"


def _colours(k: int) -> dict:
    return {"cmap": ListedColormap(palette(k)), "vmin": -0.5, "vmax": k - 0.5}


def _name_clusters(figure: Figure, k: int) -> None:
    legend(figure, [key(f"Cluster {n}", colour, "s", markersize=7) for n, colour in enumerate(palette(k))])

"""The picture of `covclust cluster --plot`: a map of the series, and below it the series of each cluster."""

from math import ceil

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from covclust.cli.clusters import Clusters
from covclust.cli.time_axis import time_axis
from covclust.core.typical import sample
from covclust.report.figures.map import mark, name_axes_and_points
from covclust.report.figures.style import INK, MARKERS, key, new_figure, palette, short
from covclust.study.clusters import map_points

#: A map of more series would be slow to lay out, and no clearer.
_MOST_POINTS = 1_500
_MOST_PANELS, _MOST_LINES, _KEYS_IN_A_COLUMN = 24, 40, 12
_MAP_HEIGHT, _PANEL_HEIGHT, _TEXT_HEIGHT = 3.8, 1.5, 0.6  # inches


def draw(clusters: Clusters) -> Figure:
    members, increments, measure = clusters.members, clusters.path, clusters.procedure.measure
    mapped, name = sample(members, _MOST_POINTS), clusters.prepared.path_name
    d = clusters.comparison.d[np.ix_(mapped, mapped)]
    points = map_points(d, list(increments.columns[mapped])).set_index(mapped)
    shown = sorted(sorted(members, key=lambda label: -len(members[label]))[:_MOST_PANELS])
    columns = 2 if len(shown) in (1, 2, 4) else 3 if len(shown) <= 9 else 4
    rows = ceil(len(shown) / columns)
    count = increments.shape[1]
    title = f"{count:,} series by cluster. Those alike under the {measure} measure lie close"
    heights = [_MAP_HEIGHT, rows * _PANEL_HEIGHT]
    figure = new_figure(_TEXT_HEIGHT + sum(heights), title, False)
    grid = figure.add_gridspec(2, height_ratios=heights)

    axes, colours, keys = figure.add_subplot(grid[0]), palette(max(members) + 1), []
    for label, series in members.items():
        marker = MARKERS[label % len(MARKERS)]
        mark(axes, points[points.index.isin(series)], marker, colours[label])
        if label in shown:
            keys.append(key(f"{label} ({len(series):,})", colours[label], marker))
    heading = "Cluster (size)" if len(shown) == len(members) else f"The {len(shown)} largest\nclusters (size)"
    axes.legend(
        handles=keys,
        title=heading,
        loc="upper left",
        bbox_to_anchor=(1, 1),
        ncols=ceil(len(keys) / _KEYS_IN_A_COLUMN),
        handletextpad=0,
        columnspacing=0.5,
    )
    if len(points) < count:
        axes.set_title(f"A sample of {len(points):,}")

    panels = grid[1].subgridspec(rows, columns)
    for place, label in enumerate(shown):
        _draw_series(
            figure.add_subplot(panels[place]), label, increments.iloc[:, members[label]], colours[label]
        )
    figure.supxlabel(
        f"Running sums of the {name}. A cluster's most typical series is named, and black.", fontsize=8
    )
    name_axes_and_points(figure, axes, points)
    return figure


def _draw_series(axes: Axes, label: int, increments: pd.DataFrame, colour: str) -> None:
    step = ceil(increments.shape[1] / _MOST_LINES)
    sums = increments.iloc[:, ::step].cumsum().interpolate(limit_area="inside")
    times = time_axis(axes, sums.index, most_ticks=4)
    axes.plot(times, sums.to_numpy(), color=colour, linewidth=0.6, alpha=0.7)
    axes.plot(times, sums.iloc[:, 0].to_numpy(), color=INK, linewidth=0.8)
    drawn = f" ({sums.shape[1]} drawn)" if step > 1 else ""
    axes.set_title(f"Cluster {label}{drawn}\n{short(str(sums.columns[0]), 22)}", fontsize=7.5)
    axes.tick_params(labelsize=6.5)
    axes.locator_params(axis="y", nbins=4)

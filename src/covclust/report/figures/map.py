"""The markets in two dimensions, near where they are alike."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from covclust.report.figures.labels import label_points
from covclust.report.figures.style import GREY, MARKERS, MOST_NAMES, key, legend, new_figure, palette, short
from covclust.report.results import Results, where

CAPTION = """
Classical scaling of the dissimilarities: markets that are alike lie close together. Each axis has its own
scale, and states its share of the spread.
"""


def draw(results: Results, asset: str, dataset: str) -> Figure:
    results = results.with_groups(asset, dataset)
    points = where(results["map"], dataset=dataset)
    title = f"{results.dataset_name(asset, dataset)}: map of the markets"
    figure = new_figure(5.2, title, results.context.synthetic)
    axes = figure.subplots()

    by_colour, by_shape = truths_shown(results)
    colours = dict(zip(results.groups(by_colour), palette(len(results.groups(by_colour))), strict=True))
    shapes = {group: MARKERS[i % len(MARKERS)] for i, group in enumerate(results.groups(by_shape))}
    groups = [points["market"].map(results.sheet.groups[truth]) for truth in (by_colour, by_shape)]
    for (colour, shape), alike in points.groupby(groups):
        mark(axes, alike, shapes[shape], colours[colour])
    if by_colour == by_shape:
        keys = [key(group, colours[group], shapes[group]) for group in colours]
    else:
        keys = [key(group, colour, line="-", linewidth=5) for group, colour in colours.items()]
        keys += [key(group, GREY, shape) for group, shape in shapes.items()]
    legend(figure, keys)
    name_axes_and_points(figure, axes, points)
    return figure


def truths_shown(results: Results) -> tuple[str, str]:
    """The truth that colours show and the one that shapes show. There are fewer shapes than colours."""
    first, last = results.context.truths[0], results.context.truths[-1]
    for by_colour, by_shape in (last, first), (first, last):
        if len(results.groups(by_shape)) <= len(MARKERS):
            return by_colour, by_shape
    return last, last


def mark(axes: Axes, points: pd.DataFrame, marker: str, colour: Any) -> None:
    axes.plot(points["x"], points["y"], marker, color=colour, mec="white", mew=0.3, markersize=5.5)


def name_axes_and_points(figure: Figure, axes: Axes, points: pd.DataFrame) -> None:
    """The last step of a map, since it fixes the layout."""
    axes.set_xlabel(f"First axis ({points['x_share'].iloc[0]:.0%} of the spread)")
    axes.set_ylabel(f"Second axis ({points['y_share'].iloc[0]:.0%})")
    axes.margins(0.12)

    if len(points) <= MOST_NAMES:
        label_points(axes, points[["x", "y"]].to_numpy(), [short(market) for market in points["market"]])

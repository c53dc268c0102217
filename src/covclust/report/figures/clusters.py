"""The picture of `covclust cluster --plot`: the series in two dimensions, marked by cluster."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from covclust.report.figures.map import mark, name_axes_and_points
from covclust.report.figures.style import MARKERS, key, legend, new_figure, palette


def draw(points: pd.DataFrame, labels: np.ndarray, measure: str) -> Figure:
    figure = new_figure(
        5.2, f"{len(points):,} series by cluster. Those alike under the {measure} measure lie close", False
    )
    axes = figure.subplots()
    keys = []
    for cluster, colour in enumerate(palette(labels.max() + 1)):
        members, marker = points[labels == cluster], MARKERS[cluster % len(MARKERS)]
        mark(axes, members, marker, colour)
        keys.append(key(f"Cluster {cluster} ({len(members)})", colour, marker))
    legend(figure, keys)
    name_axes_and_points(figure, axes, points)
    return figure

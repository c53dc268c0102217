"""Algorithm 2 over time: its rate, and each market's cluster."""

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from covclust.report.figures.months import edges, month_axis, starts
from covclust.report.figures.style import (
    INK,
    key,
    legend,
    name_rows,
    new_figure,
    palette,
    rate_axis,
    rows_height,
    short,
)
from covclust.report.results import Results, where
from covclust.series.periods import CALENDARS

CAPTION = """
Above, the rate that Algorithm 2 would have given on each date. Below, each market's cluster from its
arrival, with the markets in order of group. Clusters are matched from each date to the next, so a change of
colour is a move.
"""


def draw(results: Results, asset: str) -> Figure:
    rates, clusters = results["timeline"], results["timeline_clusters"]
    present = set(clusters["market"])
    markets = results.by_group(market for market in results.sheet.markets if market in present)
    calendar = CALENDARS[results.context.frequencies.get(asset, "monthly")]
    title = f"{results.label(asset)}: Algorithm 2 on the data known each {calendar.noun}"
    height = rows_height(len(markets))
    figure = new_figure(2.3 + height, title, results.context.synthetic)
    truths = list(clusters["truth"].unique())
    if not truths:
        return figure
    above, below = figure.subplots(
        2, len(truths), sharex=True, sharey="row", squeeze=False, height_ratios=[1.1, height]
    )

    dates = sorted(set(rates["month"]))
    borders = edges(pd.PeriodIndex(dates, freq=calendar.code))
    colours = palette(rates["kappa"].max())
    shades = {"cmap": ListedColormap(colours), "vmin": -0.5, "vmax": len(colours) - 0.5, "rasterized": True}
    for top, bottom, truth in zip(above, below, truths, strict=True):
        line = where(rates, truth=truth)
        top.plot(
            starts(line["month"], calendar), line["rate"], color=INK, linewidth=0.9, drawstyle="steps-post"
        )
        top.set_title(f"By {short(truth)}")
        rate_axis(top, "y", rates["rate"].max() + 0.05)
        grid = where(clusters, truth=truth).pivot(index="market", columns="month", values="cluster")
        grid = grid.reindex(index=markets, columns=dates)
        bottom.pcolormesh(borders, np.arange(len(markets) + 1) - 0.5, grid, **shades)
        bottom.tick_params(axis="y", length=0)
        month_axis(bottom)
    above[0].set_ylabel("Misclassified")
    name_rows(below[0], markets)
    legend(figure, [key(f"Cluster {n}", colour, "s", markersize=7) for n, colour in enumerate(colours)])
    return figure

"""Each rate beside chance and beside the rates of shuffled row orders."""

from matplotlib.figure import Figure

from covclust.report.figures.cells import cell_panels
from covclust.report.figures.style import BLUE, INK, SKY, VERMILION, key, legend
from covclust.report.results import Results

CAPTION = """
Dots are the rates with the markets in the sheet's order. Bands run from the 5th to the 95th percentile
over shuffled orders, with a tick at the median. Medoids do not depend on the order. Crosses are the rate
by chance.
"""


def draw(results: Results) -> Figure:
    figure, panels = cell_panels(results, results["checks"], "The rates against chance and other row orders")
    for axes, cells in panels:
        y = cells["y"]
        axes.hlines(y, cells["order_q05"], cells["order_q95"], color=SKY, alpha=0.45, linewidth=7)
        axes.plot(cells["order_q50"], y, "|", color=BLUE, markersize=7, markeredgewidth=1.4)
        axes.plot(cells["alike_null_rate"], y, "x", color=INK, markersize=5)
        axes.plot(cells["medoids_rate"], y, "s", color=VERMILION, markerfacecolor="none", markersize=6.5)
        axes.plot(cells["rate"], y, "o", color=BLUE, clip_on=False)
    keys = [
        key("Sheet's order", BLUE, "o"),
        key("Shuffled", (SKY, 0.45), "|", "-", linewidth=7, markeredgecolor=BLUE, markersize=7),
        key("Medoids", VERMILION, "s", markerfacecolor="none", markersize=6.5),
        key("Chance", INK, "x"),
    ]
    legend(figure, keys)
    return figure

"""Each rate with its bootstrap interval."""

from matplotlib.figure import Figure

from covclust.report.figures.cells import cell_panels
from covclust.report.figures.style import BLUE, INK, SKY, key, legend
from covclust.report.results import Results

CAPTION = """
The rates when the periods are resampled in blocks, the same blocks for every market. The row order stays
the sheet's.
"""


def draw(results: Results) -> Figure:
    figure, panels = cell_panels(results, results["checks"], f"The rates under resampled {results.periods()}")
    for axes, cells in panels:
        y = cells["y"]
        axes.hlines(y, cells["bootstrap_q05"], cells["bootstrap_q95"], color=SKY, alpha=0.45, linewidth=7)
        axes.plot(cells["chance_rate"], y, "x", color=INK, markersize=5)
        axes.plot(cells["rate"], y, "o", color=BLUE, clip_on=False)
    interval = key("5th to 95th percentile", (SKY, 0.45), line="-", linewidth=7)
    legend(figure, [key("Observed", BLUE, "o"), interval, key("Chance", INK, "x")])
    return figure

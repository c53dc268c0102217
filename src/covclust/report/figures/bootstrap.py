"""Each rate with its bootstrap interval, and that of medoids."""

from matplotlib.figure import Figure

from covclust.report.figures.cells import cell_panels
from covclust.report.figures.style import BLUE, INK, ORANGE, SKY, key, legend
from covclust.report.results import Results

CAPTION = """
The 5th to 95th percentile of the rates when the periods are resampled in blocks, the same blocks for every
market. The row order stays the sheet's. Where medoids vary much less, the fragility is the algorithm's.
"""


def draw(results: Results) -> Figure:
    figure, panels = cell_panels(results, results["checks"], f"The rates under resampled {results.periods()}")
    for axes, cells in panels:
        y = cells["y"] - 0.1
        axes.hlines(y, cells["bootstrap_q05"], cells["bootstrap_q95"], color=SKY, alpha=0.45, linewidth=7)
        medoids = cells["bootstrap_medoids_q05"], cells["bootstrap_medoids_q95"]
        axes.hlines(y + 0.35, *medoids, color=ORANGE, linewidth=1.5)
        axes.plot(cells["alike_null_rate"], y, "x", color=INK, markersize=5)
        axes.plot(cells["rate"], y, "o", color=BLUE, clip_on=False)
    keys = [
        key("Observed", BLUE, "o"),
        key("Resampled", (SKY, 0.45), line="-", linewidth=7),
        key("Medoids on the same resamples", ORANGE, line="-", linewidth=1.5),
        key("Chance", INK, "x"),
    ]
    legend(figure, keys)
    return figure

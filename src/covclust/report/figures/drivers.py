"""The rate of medoids on each driver, beside chance."""

from matplotlib.figure import Figure

from covclust.report.figures.cells import cell_panels
from covclust.report.figures.style import BLUE, GREY, INK, key, legend
from covclust.report.results import Results
from covclust.study.evidence import SIGNIFICANT

CAPTION = """
The share of markets that medoids misclassify on each driver, joined to the mean rate when the true labels
are permuted. A grouping rests on volatility if that finds it alone, and the match is lost once it is removed.
"""


def draw(results: Results) -> Figure:
    figure, panels = cell_panels(results, results["drivers"], "What the grouping rests on", by="driver")
    for axes, cells in panels:
        axes.hlines(cells["y"], cells["rate"], cells["chance_rate"], color=GREY, linewidth=0.8)
        axes.plot(cells["chance_rate"], cells["y"], "x", color=INK, markersize=5)
        faces = [BLUE if p < SIGNIFICANT else "white" for p in cells["p_value"]]
        axes.scatter(cells["rate"], cells["y"], c=faces, edgecolors=BLUE, zorder=3, clip_on=False)
    keys = [
        key(f"Beats chance at the {SIGNIFICANT:.0%} level", BLUE, "o"),
        key("Does not", BLUE, "o", markerfacecolor="white"),
        key("Chance", INK, "x"),
    ]
    legend(figure, keys)
    return figure

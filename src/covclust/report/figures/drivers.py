"""The rate of medoids on each driver, beside chance."""

from matplotlib.figure import Figure

from covclust.inference.pooling import SIGNIFICANT
from covclust.report.figures.cells import cell_panels
from covclust.report.figures.style import BLUE, GREY, INK, key, legend
from covclust.report.results import Results
from covclust.study.evidence import ALL_ASSETS

CAPTION = """
The share of markets that medoids misclassify on each driver, as a mean over an asset's datasets. Chance is
that of alike markets or, for correlation and level, that of permuted labels.
"""


def draw(results: Results) -> Figure:
    tests = results["pooled_drivers"]
    tests = tests[tests["asset"] != ALL_ASSETS].assign(dataset="all")
    figure, panels = cell_panels(results, tests, "What the grouping rests on", by="driver")
    for axes, cells in panels:
        axes.hlines(cells["y"], cells["null_q05"], cells["null_q95"], color=GREY, alpha=0.3, linewidth=7)
        axes.plot(cells["null_rate"], cells["y"], "x", color=INK, markersize=5)
        faces = [BLUE if found else "white" for found in cells["found"]]
        axes.scatter(cells["rate"], cells["y"], c=faces, edgecolors=BLUE, zorder=3, clip_on=False)
    keys = [
        key(f"Beats chance at the {SIGNIFICANT:.0%} level", BLUE, "o"),
        key("Does not", BLUE, "o", markerfacecolor="white"),
        key("Chance", INK, "x"),
        key("Its 5th to 95th percentile", (GREY, 0.3), line="-", linewidth=7),
    ]
    legend(figure, keys)
    return figure

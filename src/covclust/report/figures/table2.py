"""Table 2 as a figure, beside the paper's where they can be compared."""

from matplotlib.figure import Figure

from covclust.report.figures.cells import cell_panels
from covclust.report.figures.style import BLUE, GREY, VERMILION, key, legend
from covclust.report.results import Results
from covclust.study.comparison import CELL
from covclust.study.paper import printed_rate

CAPTION = """
The share of markets outside the best one-to-one match of clusters to groups, for each dataset and
algorithm. Lower is a closer match.
"""


def draw(results: Results) -> Figure:
    beside = results.context.beside_paper
    title = "Misclassification rates" + (": ours and the paper's" if beside else "")
    figure, panels = cell_panels(results, results["misclassification"], title)
    for axes, cells in panels:
        if beside:
            printed = [printed_rate(*cell) or float("nan") for cell in cells[CELL].to_numpy()]
            axes.hlines(cells["y"], cells["rate"], printed, color=GREY, linewidth=0.8)
            axes.plot(printed, cells["y"], "D", color=VERMILION, markerfacecolor="white", markersize=6)
        else:
            axes.hlines(cells["y"], 0, cells["rate"], color=BLUE, linewidth=0.8)
        axes.plot(cells["rate"], cells["y"], "o", color=BLUE, clip_on=False)
    if beside:
        theirs = key("The paper's Table 2", VERMILION, "D", markerfacecolor="white", markersize=6)
        legend(figure, [key("Ours, on stand-in data", BLUE, "o"), theirs])
    return figure

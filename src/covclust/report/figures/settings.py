"""The specification curve: the pooled rate under every setting, with chance's band behind it."""

from matplotlib.figure import Figure

from covclust.report.figures.specifications import choice_grid
from covclust.report.figures.style import BLUE, GREY, ORANGE, PALE, key, legend, new_figure, rate_axis, short
from covclust.report.results import Results, where

CAPTION = """
The mean rate under every combination of the settings, from the best to the worst, with its choices marked
below. Each draw of chance sorts the settings by its own rates, so the grey band allows for the sorting.
"""

CHOICES = ["measure", "series", "returns_unit", "spreads_unit", "align", "beta"]


def draw(results: Results) -> Figure:
    curve = where(results["specification_curve"], truth=results.lead_truth)
    choices = [choice for choice in CHOICES if curve[choice].nunique() > 1]
    height = 0.105 * sum(curve[choice].nunique() for choice in choices)
    title = f"Rates by {short(results.lead_truth)} under every setting"
    figure = new_figure(1.95 + height, title, results.context.synthetic)
    if curve.empty:
        return figure
    curve = curve.assign(x=curve["rank"] - 1)
    above, below = figure.subplots(2, sharex=True, height_ratios=[1.3, height])
    above.fill_between(curve["x"], curve["null_q05"], curve["null_q95"], color=PALE, linewidth=0)
    above.plot(curve["x"], curve["null_q50"], color=GREY, linewidth=0.8)
    above.plot(curve["x"], curve["rate"], "o", color=BLUE, markersize=2.2, clip_on=False)
    above.set_ylabel("Misclassified")
    above.tick_params(axis="x", length=0)
    rate_axis(above, "y", curve[["rate", "null_q95"]].max(axis=None) + 0.03)
    choice_grid(below, curve, choices)
    for axes in (above, below):
        for x in curve.loc[curve["default"], "x"]:
            axes.axvspan(x - 0.5, x + 0.5, color=ORANGE, alpha=0.5, linewidth=0, zorder=1)
    keys = [key("A setting", BLUE, "o"), key("The main result", (ORANGE, 0.5), "s", markersize=8)]
    legend(figure, [*keys, key("Chance, nine times in ten", PALE, line="-", linewidth=7)])
    return figure

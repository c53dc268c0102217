"""The paper's figure for one simulated case: H above, misclassification below."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from covclust.report.figures.style import BLUE, GREY, LINES, VERMILION, key, legend, new_figure, rate_axis
from covclust.report.results import ALGORITHMS, Results, measures_in, where
from covclust.report.wording import measure_name

CAPTION = """
Above, the Hurst function of each group. Below, the mean share of paths misclassified as the paths grow, in
a band of two standard errors.
"""

COLOURS = {"offline": BLUE, "online": VERMILION}


def draw(results: Results, case: str) -> Figure:
    rates = where(results["simulation"], case=case)
    measure = [*measures_in(rates), "bayes"][0]  # The paths may be too short for every measure.
    title = f"Simulated paths, {case} case, with {measure_name(measure)}"
    figure = new_figure(4.8, title, results.context.synthetic)
    above, below = figure.subplots(2, sharex=True, height_ratios=[2, 3])

    curves = where(results["hurst"], case=case).groupby("h")
    for _, curve in curves:
        above.plot(curve["t"], curve["hurst"], color=GREY)
    # Name each curve where they lie farthest apart.
    widest = where(results["hurst"], case=case).groupby("t")["hurst"].std().idxmax()
    for h, curve in curves if curves.ngroups <= 7 else []:
        point = (widest, where(curve, t=widest)["hurst"].iloc[0])
        above.annotate(
            f"h = {h:g}", point, (0, 2), textcoords="offset points", ha="right", va="bottom", fontsize=7
        )
    above.set(ylabel="H(t)", ylim=(0, 1.05))

    for name, colour in COLOURS.items():
        rate_line(below, where(rates, measure=measure, dataset=name, algorithm=name), colour, LINES[name])
    below.set(xlabel="Time step t", ylabel="Misclassified")
    rate_axis(below, "y")
    legend(
        figure,
        [
            key(f"{ALGORITHMS[name]} on the {name} dataset", c, line=LINES[name])
            for name, c in COLOURS.items()
        ],
    )
    return figure


def rate_line(axes: Axes, rates: pd.DataFrame, colour: Any, line: str) -> None:
    """Mean rates over t, in a band of two standard errors."""
    low, high = rates["rate"] - 2 * rates["se"], rates["rate"] + 2 * rates["se"]
    axes.fill_between(rates["t"], low.clip(lower=0), high, color=colour, alpha=0.2, linewidth=0)
    axes.plot(
        rates["t"],
        rates["rate"],
        color=colour,
        linestyle=line,
        marker="o" if len(rates) == 1 else "",
        clip_on=False,
    )

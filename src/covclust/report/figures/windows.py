"""The paper's measure with one window and with short ones, on clean and on rescaled paths."""

import numpy as np
from matplotlib.figure import Figure

from covclust.report.figures.style import BLUE, SKY, key, legend, new_figure, rate_axis
from covclust.report.results import ALGORITHMS, Results, where

CAPTION = """
Percent of simulated paths misclassified under the paper's measure, averaged over the cases. "All" is the one
window that the paper used. On the right each path is multiplied by a random constant, which hides its size.
"""


def draw(results: Results) -> Figure:
    rates = results["windows"].fillna({"beta": ""}).astype({"window": float}).fillna({"window": np.inf})
    clean = where(rates, condition="clean")
    panels = {ALGORITHMS["offline"]: where(clean, algorithm="offline")}
    for beta in sorted(set(clean["beta"]) - {""}, reverse=True):
        panels[f"{ALGORITHMS['online']}, {beta.replace('unsquared', 'default')} β"] = where(clean, beta=beta)
    panels[f"{ALGORITHMS['offline']}, rescaled"] = where(rates, condition="scale", algorithm="offline")
    colours = {rates["length"].min(): SKY, rates["length"].max(): BLUE}

    figure = new_figure(
        2.6, "The paper's measure with one window and with short ones", results.context.synthetic
    )
    widths = [max(shown["window"].nunique(), 3.3) for shown in panels.values()]
    row = figure.subplots(1, len(panels), sharey=True, width_ratios=widths)
    for axes, (title, shown) in zip(row, panels.items(), strict=True):
        means = shown.groupby(["window", "length"])["rate"].mean().unstack()[::-1]
        places, width = np.arange(len(means)), 0.8 / len(colours)
        for number, (length, colour) in enumerate(colours.items()):
            bars = axes.bar(places - 0.4 + number * width, means[length], width, color=colour, align="edge")
            axes.bar_label(bars, fmt=lambda rate: f"{100 * rate:.0f}", padding=1, fontsize=7.5)
        axes.set_xticks(places, ["All" if np.isinf(size) else f"{size:.0f}" for size in means.index])
        axes.set(title=title, xlabel="Window length")
        rate_axis(axes, "y", rates["rate"].max() + 0.08)
        axes.grid(False)
    row[0].set_ylabel("Misclassified")
    legend(figure, [key(f"{length:,} values a path", colour, "s") for length, colour in colours.items()])
    return figure

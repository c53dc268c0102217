"""The mean rate when one thing is changed, beside the same mean by chance."""

import pandas as pd
from matplotlib.figure import Figure

from covclust.inference.pooling import SIGNIFICANT
from covclust.report.figures.style import BLUE, GREY, INK, PALE, key, legend, new_figure, rate_axis, short
from covclust.report.results import Results, where
from covclust.report.wording import capital, p_is, percent
from covclust.study import sensitivity

CAPTION = """
The mean rate when one thing is changed. The same change is made to every draw of chance, so each row has a
grey bar of its own. A dot to the left of its bar beats chance.
"""


def draw(results: Results) -> Figure:
    truth = results.lead_truth
    names = {
        "main": "Main result",
        sensitivity.ROW_ORDER: results.worded("Markets reordered"),
        sensitivity.RESAMPLING: f"{capital(results.periods())} resampled",
        sensitivity.SETTINGS: "Mean over the settings",
        sensitivity.WINDOWS: "Short windows",
        sensitivity.BEST_SETTING: "Best setting",
        sensitivity.SEARCH: "Main result, against chance's best",
    }
    both = pd.concat([results["pooled"].assign(change="main"), results["sensitivity"]])
    tests = list(where(both, asset="", truth=truth).itertuples())
    title = f"Does a match with {short(truth)} survive a change?"
    figure = new_figure(0.95 + 0.2 * len(tests), title, results.context.synthetic)
    axes = figure.subplots()
    for y, t in enumerate(tests):
        axes.barh(y, t.null_q95 - t.null_q05, 0.6, t.null_q05, color=PALE)
        axes.plot(t.null_rate, y, "|", color=GREY, markersize=8)
        face = BLUE if t.p_value < SIGNIFICANT else "white"
        axes.plot(t.rate, y, "o", color=BLUE, markerfacecolor=face, markersize=6, clip_on=False)
    axes.set_yticks(range(len(tests)), [names[t.change] for t in tests])
    axes.set_ylim(len(tests) - 0.5, -0.5)
    rate_axis(axes, "x", min(1, 0.03 + max(max(t.rate, t.null_q95) for t in tests)))
    figures = axes.secondary_yaxis("right")
    figures.set_yticks(
        range(len(tests)), [f"{percent(t.rate)}, {p_is(t, briefly=True)}" for t in tests], color=INK
    )
    figures.spines["right"].set_visible(False)
    for side in (axes, figures):
        side.tick_params(axis="y", length=0)
    chance = key("Chance, nine times in ten", PALE, line="-", linewidth=7)
    legend(figure, [key("Share of markets in the wrong group", BLUE, "o"), chance])
    return figure

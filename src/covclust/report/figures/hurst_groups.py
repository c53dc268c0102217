"""The gaps in H between groups, by horizon."""

import textwrap

import numpy as np
from matplotlib.figure import Figure

from covclust.report.figures.style import GREY, key, legend, new_figure, palette, short
from covclust.report.results import Results, where
from covclust.series.periods import NOUNS

CAPTION = """
Each group's mean Hurst index H minus that of the first group, with its 95% interval, on the offline datasets.
A gap is clear only where its bar misses zero. A long bar means that the data cannot tell.
"""

ACROSS = 4


def draw(results: Results) -> Figure:
    truth = results.lead_truth
    gaps = where(results["hurst_groups"], truth=truth, dataset="offline").dropna(subset="low")
    groups, sources = list(gaps["group"].unique()), gaps.groupby("asset", sort=False)
    colours = dict(zip(groups, palette(len(groups)), strict=True))
    rows = max(1, -(-sources.ngroups // ACROSS))
    figure = new_figure(0.7 + 1.7 * rows, f"Do the groups by {truth} differ in H?", results.context.synthetic)
    panels = figure.subplots(rows, min(max(sources.ngroups, 1), ACROSS), sharey=True, squeeze=False).ravel()
    for unused in panels[max(sources.ngroups, 1) :]:
        unused.remove()
    panels[0].set(title="The series are too short.", ylabel="Gap in H")
    for axes, (asset, source) in zip(panels, sources, strict=False):
        axes.axhline(0, color=GREY, linewidth=0.8)
        for group, g in source.groupby("group"):
            x = np.log2(g["horizon"]) + 0.8 * ((groups.index(group) + 0.5) / len(groups) - 0.5)
            axes.vlines(x, g["low"], g["high"], color=colours[group])
            axes.plot(x, g["gap"], "o", color=colours[group], markersize=3.5)
        horizons = source["horizon"].unique()
        axes.set_xticks(np.log2(horizons), map(str, horizons))
        axes.set_xlim(-0.6, np.log2(horizons.max()) + 0.6)
        axes.set(
            title=textwrap.fill(short(results.label(asset), 44), 24),
            xlabel=f"Horizon, {NOUNS[source['frequency'].iloc[0]]}s",
        )
    if groups:
        first = results.first_group(gaps["asset"].iloc[0])
        legend(figure, [key(f"{g} minus {first}", colours[g], "o") for g in groups])
    return figure

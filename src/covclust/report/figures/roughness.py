"""Each market's Hurst exponent, by group, in the band that no memory would give."""

import numpy as np
from matplotlib.figure import Figure

from covclust.config.assets import DATASETS
from covclust.report.figures.style import GREY, PALE, key, legend, name_rows, new_figure, palette, rows_height
from covclust.report.results import Results, where

CAPTION = """
Each market's H over the whole dataset, from returns or from the changes of a spread's last quotes. The band
runs from the 5th to the 95th percentile of H when the same values are shuffled, and the lines are the groups'
means. Crosses are the H of what the paper's measure compares, which is not the market's.
"""


def draw(results: Results, asset: str) -> Figure:
    results = results.with_groups(asset, results["roughness"]["dataset"].iloc[-1])
    estimates, truth = where(results["roughness"], asset=asset), results.context.truths[-1]
    markets = results.by_group(estimates["market"].unique())
    title = f"{results.label(asset)}: roughness, by {truth}"
    figure = new_figure(1.4 + rows_height(len(markets)), title, results.context.synthetic)
    panels = figure.subplots(1, len(DATASETS), sharex=True, sharey=True, gridspec_kw={"wspace": 0.06})

    # A series that is itself a path has an estimate above 1.
    ticks = np.linspace(0, 2 if estimates[["hurst", "paper_input_hurst"]].gt(1).any(axis=None) else 1, 5)
    colours = dict(zip(results.groups(truth), palette(len(results.groups(truth))), strict=True))
    groups = [results.sheet.groups[truth][market] for market in markets]
    for axes, dataset in zip(panels, DATASETS, strict=True):
        rows = where(estimates, dataset=dataset).set_index("market").reindex(markets)
        rows = rows.assign(y=np.arange(len(markets)), group=groups)
        axes.hlines(rows["y"], rows["null_q05"], rows["null_q95"], color=PALE, linewidth=6, zorder=0)
        axes.plot(rows["paper_input_hurst"], rows["y"], "x", color=GREY, markersize=3.5, mew=0.7)
        for group, members in rows.groupby("group"):
            first, last = members["y"].min() - 0.5, members["y"].max() + 0.5
            axes.plot([members["hurst"].mean()] * 2, [first, last], color=colours[group], linewidth=0.8)
            axes.plot(members["hurst"], members["y"], "o", color=colours[group], markersize=3.8)
        if rows["hurst"].isna().all():
            axes.text(0.5, 0.5, "No market has an estimate", ha="center", transform=axes.transAxes)
        axes.set(title=f"{dataset.capitalize()} dataset", xlabel="Hurst exponent (0.5: no memory)")
        axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.set_xlim(0, ticks[-1])
        axes.tick_params(axis="y", length=0)
    name_rows(panels[0], markets)
    keys = [key(group, colours[group], "o") for group in dict.fromkeys(groups)]
    legend(
        figure,
        [
            *keys,
            key("Shuffled", PALE, line="-", linewidth=6),
            key("The input of the paper's measure", GREY, "x"),
        ],
    )
    return figure

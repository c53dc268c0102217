"""The rates in ten-year windows, beside chance and the ratio of the groups' volatilities."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from covclust.config.assets import ROLLING
from covclust.inference.pooling import SIGNIFICANT
from covclust.report.figures.style import (
    BLUE,
    GREY,
    INK,
    PALE,
    VERMILION,
    key,
    legend,
    new_figure,
    rate_axis,
    short,
)
from covclust.report.results import Results, where
from covclust.study.sensitivity import SHUFFLED

CAPTION = """
Above, the share of markets in the wrong group in each ten-year window, among those that span it. The grey
band holds nine draws of chance in ten for medoids. A hollow marker does not beat its own chance.
Below, the median volatility of the most volatile group over that of the least.
"""


def draw(results: Results) -> Figure:
    windows = where(results["periods"], period=ROLLING, truth=results.lead_truth).dropna(subset="rate")
    title = f"The match with {short(results.lead_truth)} over time"
    figure = new_figure(3.1, title, results.context.synthetic)
    if windows.empty:
        figure.text(0.5, 0.5, "The data are too short for ten-year windows.", ha="center")
        return figure
    assets = windows.assign(year=windows["end"].str[:4].astype(int)).groupby("asset", sort=False)
    widths = assets["year"].nunique() + 3
    panels = figure.subplots(
        2,
        assets.ngroups,
        sharex="col",
        sharey="row",
        squeeze=False,
        height_ratios=[2, 1],
        width_ratios=widths,
    )
    for (above, below), (asset, rows) in zip(panels.T, assets, strict=True):
        medoids, shuffled = (where(rows, algorithm=name) for name in ("medoids", SHUFFLED))
        above.fill_between(medoids["year"], medoids["null_q05"], medoids["null_q95"], color=PALE, linewidth=0)
        above.plot(medoids["year"], medoids["null_rate"], color=GREY, linewidth=0.8)
        above.plot(shuffled["year"], shuffled["rate"], "s--", color=VERMILION, markersize=2.5, linewidth=0.9)
        above.plot(medoids["year"], medoids["rate"], "o-", color=BLUE, markersize=3.5, clip_on=False)
        for line, marker, colour, size in (shuffled, "s", VERMILION, 2.5), (medoids, "o", BLUE, 3.5):
            missed = line[line["p_value"] >= SIGNIFICANT]
            above.plot(missed["year"], missed["rate"], marker, color=colour, markersize=size, mfc="white")
        above.set_title(short(results.label(asset)))
        rate_axis(above, "y", windows[["rate", "null_q95"]].max(axis=None) + 0.03)
        below.plot(medoids["year"], medoids["volatility_ratio"], "o-", color=INK, markersize=2.5, linewidth=1)
        below.axhline(1, color=GREY, linewidth=0.6)
        below.xaxis.set_major_locator(
            MaxNLocator(max(1, widths[asset] // 4), integer=True, steps=[1, 2, 5, 10])
        )
        below.set_xlim(rows["year"].min() - 0.6, rows["year"].max() + 0.6)
        below.set_xlabel("Ten years up to")
        below.yaxis.grid(True)
    panels[0, 0].set_ylabel("Misclassified")
    panels[1, 0].set_ylabel("Volatility ratio")
    keys = [
        key("Medoids", BLUE, "o", "-"),
        key("The study's algorithms, over row orders", VERMILION, "s", "--"),
    ]
    legend(figure, [*keys, key("Chance for medoids", PALE, line="-", linewidth=7)])
    return figure

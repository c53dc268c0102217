"""The rates when one thing is changed at a time, and on the further sources."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from covclust.report.figures.cells import truth_panels
from covclust.report.figures.style import INK, PALE, key, legend, palette, short
from covclust.report.results import Results, where
from covclust.report.wording import capital
from covclust.study import sensitivity

CAPTION = """
The rates when one thing is changed. A thin line spans the middle 90% of one cell's results, and a small dot
is a cell with only one. A match holds on average if its black dot lies left of the grey area, which chance
can reach.
"""


def draw(results: Results) -> Figure:
    cells = _cells(results)
    rows, assets = list(cells["name"].unique()), list(cells["asset"].unique())
    colours = dict(zip(assets, palette(len(assets)), strict=True))
    figure, panels = truth_panels(results, cells, rows, "Does the match survive?")
    for truth, axes in panels.items():
        for name, row in where(cells, truth=truth).groupby("name"):
            y, colour = rows.index(name), list(row["asset"].map(colours))
            axes.barh(y, 1, 0.92, row["passing"].mean(), color=PALE, zorder=0)
            heights = y + np.linspace(-0.45, 0.45, len(row) + 2)[1:-1]
            axes.hlines(heights, row["low"], row["high"], colors=colour, linewidth=1)
            single = (row["low"] == row["high"]).to_numpy()
            axes.scatter(row["rate"][single], heights[single], 7, np.array(colour)[single], linewidths=0)
            axes.plot(row["null_rate"].mean(), y, "x", color=INK, markersize=6, zorder=3)
            axes.plot(row["rate"].mean(), y, "o", color=INK, mec="white", markersize=7, clip_on=False)
    keys = [key("Mean over the cells", marker="o"), key("Chance", marker="x")]
    legend(figure, keys + [key(results.label(asset), colours[asset], line="-") for asset in assets])
    return figure


def _cells(results: Results) -> pd.DataFrame:
    resampled = f"{capital(results.periods())} resampled"
    names = {
        sensitivity.MAIN: "Main result",
        sensitivity.ORDER: "Markets reordered",
        sensitivity.CHOICES: "Other settings",
        sensitivity.WINDOWS: "Short windows",
        sensitivity.SAMPLE: resampled,
        sensitivity.MEDOIDS: f"{resampled}, medoids",
    }
    cells = sensitivity.ranges(results.tables)
    parts = [where(cells, trial=trial).assign(name=name) for trial, name in names.items()]
    further = results["robustness"].rename(columns={"pooled_null_q05": "passing"})
    further = further.assign(low=further["rate"], high=further["rate"])
    for (asset, medoids), rows in further.groupby(["asset", further["algorithm"] == "medoids"], sort=False):
        parts.append(rows.assign(name=short(results.label(asset), 30) + (", medoids" if medoids else "")))
    cells = pd.concat(parts)
    return pd.concat(where(cells, truth=truth) for truth in results.pooled()["truth"])

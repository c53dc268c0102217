"""The picture of `covclust hurst --plot`: for each series, H over time and H by horizon."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from covclust.cli.time_axis import time_axis
from covclust.report.figures.style import BLUE, GREY, VERMILION, key, legend, new_figure, short

_PANEL_HEIGHT, _TEXT_HEIGHT = 1.05, 1.3  # inches
_MOST_POINTS = 1_000  # of a curve, which is smooth
_BAND = {"color": BLUE, "alpha": 0.18, "linewidth": 0}


def draw(path: pd.DataFrame, bands: Sequence[np.ndarray], profiles: pd.DataFrame, name: str) -> Figure:
    """`bands` are the local H and its limits, in the shape of `path`. `profiles` may hold more series."""
    count, known = path.shape[1], profiles["series"].nunique()
    title = f"H of the {name}"
    if count < known:
        title += f": the {count} of {known:,} series where it changes most clearly"
    figure = new_figure(_TEXT_HEIGHT + count * _PANEL_HEIGHT, title, False)
    panels = figure.subplots(count, 2, sharex="col", sharey=True, width_ratios=[3, 1], squeeze=False)
    times, horizons = time_axis(panels[-1, 0], path.index, most_ticks=8), sorted(set(profiles["horizon"]))

    for column, (left, right) in enumerate(panels):
        rows = np.flatnonzero(~np.isnan(bands[0][:, column]))
        rows = np.union1d(rows[:: len(rows) // _MOST_POINTS + 1], rows[-1:])
        curve, low, high = (band[rows, column] for band in bands)
        left.fill_between(times[rows], low, high, **_BAND)
        left.plot(times[rows], curve, color=BLUE)
        left.set_title(short(str(path.columns[column]), 60))
        left.set_ylabel("H")

        profile = profiles[profiles["series"] == path.columns[column]]
        right.fill_between(profile["horizon"], profile["low"], profile["high"], **_BAND)
        right.vlines(profile["horizon"], profile["low"], profile["high"], color=BLUE, linewidth=0.5)
        right.plot(profile["horizon"], profile["hurst"], "o-", color=BLUE, markersize=3)
        for axes in left, right:
            axes.axhline(0.5, color=GREY, linewidth=0.6, linestyle=":")
            axes.axhline(profile["hurst"].iloc[0], color=VERMILION, linewidth=0.7, linestyle="--")

    left, right = panels[-1]
    left.set_ylim(min(0.3, left.get_ylim()[0]), max(0.7, left.get_ylim()[1]))  # or noise would look large
    left.set_xlabel("Row" if pd.api.types.is_numeric_dtype(times) else "Time")
    right.set_xscale("log")
    right.set_xticks(horizons, map(str, horizons))
    right.minorticks_off()
    right.set_xlabel("Horizon, in rows")
    keys = [
        key("Estimate", BLUE, line="-"),
        Patch(label="95% interval at each point", facecolor=BLUE, alpha=_BAND["alpha"]),
        key("The whole series, at horizon 1", VERMILION, line="--", linewidth=0.7),
        key("No memory", GREY, line=":", linewidth=0.6),
    ]
    legend(figure, keys)
    return figure

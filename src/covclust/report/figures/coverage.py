"""Which periods each market has, and where the audit found something."""

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from covclust.report.figures.months import edges, month_axis, starts
from covclust.report.figures.style import (
    BLUE,
    INK,
    ORANGE,
    PALE,
    SKY,
    key,
    legend,
    name_rows,
    new_figure,
    rows_height,
)
from covclust.report.results import Results, where
from covclust.series.histories import panel
from covclust.series.periods import calendar_of, standing

CAPTION = """
The periods with a value, by the dataset that uses them. A series' first period gives no increment.
Suspect values are marked if the study kept them.
"""

SHADES = {"Not used": PALE, "Online dataset": SKY, "Offline dataset": BLUE, "Frozen quotes": ORANGE}


def draw(results: Results, asset: str) -> Figure:
    calendar = calendar_of(results["histories"]["month"])
    values = standing(panel(results["histories"], "value"), calendar).T  # a weekend is no gap
    markets, periods = list(values.index), values.columns

    def between(first: str, last: str) -> np.ndarray:
        return (periods >= pd.Period(first, calendar.code)) & (periods <= pd.Period(last, calendar.code))

    row = {market: position for position, market in enumerate(markets)}
    audit = results["audit"]

    shade = np.zeros(values.shape)
    for code, dataset in enumerate(["online", "offline"], start=1):
        for used in where(results["markets"], dataset=dataset, included=True).itertuples():
            shade[row[used.market], between(used.first, used.last)] = code
    for frozen in where(audit, finding="frozen quotes").itertuples():
        if frozen.market in row:
            shade[row[frozen.market], between(frozen.start, frozen.end)] = 3
    shade[values.isna().to_numpy()] = np.nan

    title = f"{results.label(asset)}: the {calendar.noun}s that each market has"
    figure = new_figure(1 + rows_height(len(markets)), title, results.context.synthetic)
    axes = figure.subplots()
    colours = ListedColormap(list(SHADES.values()))
    axes.pcolormesh(
        edges(periods),
        np.arange(len(markets) + 1) - 0.5,
        shade,
        cmap=colours,
        vmin=-0.5,
        vmax=3.5,
        rasterized=True,
    )
    extreme = audit[audit["finding"].str.startswith("extreme") & audit["market"].isin(markets)]
    axes.plot(
        starts(extreme["start"], calendar) + calendar.days // 2,
        extreme["market"].map(row),
        "o",
        color="white",
        markeredgecolor=INK,
        markersize=3.5,
    )
    name_rows(axes, markets)
    axes.hlines(np.arange(len(axes.get_yticks())) + 0.5, *axes.get_xlim(), color="white", linewidth=1)
    month_axis(axes)
    keys = [key(name, colour, "s", markersize=7) for name, colour in SHADES.items()]
    legend(figure, [*keys, key("Extreme value", "white", "o", markeredgecolor=INK)])
    return figure

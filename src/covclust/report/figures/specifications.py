"""The rates under every combination of the open choices."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from covclust.report.figures.style import (
    INK,
    MARKERS,
    ORANGE,
    PALE,
    key,
    legend,
    name_rows,
    new_figure,
    palette,
    rate_axis,
    without_frame,
)
from covclust.report.results import ALGORITHMS, Results, every_choice, where
from covclust.study import paper

CAPTION = """
Each column is one combination of the choices marked below it. Left of the line is every combination that the
paper leaves open; right of it are two other measures. The shaded column is the one in the main tables, and
the dotted lines are its chance rates. Beta changes only Algorithm 2, and align only unequal histories.
"""

CHOICES = ["measure", "series", "unit", "align", "beta"]


def draw(results: Results, asset: str) -> Figure:
    rates = every_choice(results)
    cells = rates.groupby(["dataset", "algorithm"], sort=False)
    title = f"{results.label(asset)}: the rates under the open choices, and under other measures"
    figure = new_figure(2.9 + cells.ngroups, title, results.context.synthetic)
    if rates.empty:
        return figure
    *panels, below = figure.subplots(cells.ngroups + 1, sharex=True, height_ratios=[1] * cells.ngroups + [2])

    combinations = rates[CHOICES].drop_duplicates()
    combinations = combinations.sort_values(CHOICES, key=lambda choice: pd.factorize(choice)[0])
    combinations["x"] = np.arange(len(combinations))
    truths = results.context.truths
    styles = list(zip(truths, palette(len(truths)), MARKERS * len(truths), strict=False))
    for axes, ((dataset, algorithm), cell) in zip(panels, cells, strict=True):
        for truth, colour, marker in styles:
            shown = where(cell, truth=truth).merge(combinations, on=CHOICES)
            axes.plot(shown["x"], shown["rate"], marker, color=colour, markersize=2.6, clip_on=False)
            for chance in where(results["alike"], dataset=dataset, algorithm=algorithm, truth=truth)[
                "null_rate"
            ]:
                axes.axhline(chance, color=colour, linewidth=0.7, linestyle=":")
        axes.set_title(f"{dataset.capitalize()} dataset, {ALGORITHMS[algorithm]}", pad=3)
        rate_axis(axes, "y", max(rates["rate"].max(), results["alike"]["null_rate"].max()) + 0.05)
        axes.tick_params(axis="x", length=0)
    choice_grid(below, combinations, CHOICES)
    for axes in [*panels, below]:
        axes.axvline(combinations["measure"].isin(paper.MEASURES).sum() - 0.5, color=INK, linewidth=0.6)
    for x in where(rates, default=True).merge(combinations, on=CHOICES)["x"].unique():
        for axes in [*panels, below]:
            axes.axvspan(x - 0.5, x + 0.5, color=ORANGE, alpha=0.35, linewidth=0, zorder=0)

    keys = [key(f"By {truth}", colour, marker) for truth, colour, marker in styles]
    legend(figure, [*keys, key("Chance", line=":"), key("The default", (ORANGE, 0.35), "s", markersize=8)])
    return figure


def choice_grid(axes: Axes, combinations: pd.DataFrame, choices: list[str]) -> None:
    options = [(choice, option) for choice in choices for option in combinations[choice].unique()]
    for row, (choice, option) in enumerate(options):
        x = combinations.loc[combinations[choice] == option, "x"]
        axes.plot(x, np.full(len(x), row), "s", color=INK, markersize=2.2)
        if row and options[row - 1][0] != choice:
            axes.axhline(row - 0.5, color=PALE, linewidth=1)
    name_rows(axes, [f"{choice.replace('_', ' ')}: {option}" for choice, option in options], size=7)
    axes.set_xticks([])
    axes.set_xlim(-1, len(combinations))
    without_frame(axes)

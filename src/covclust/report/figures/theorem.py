"""Which forms of the paper's measure converge: in its theorems' limit, and on its own simulated paths."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from covclust.config.simulation import FIXED_WINDOW, NO_WHITE_NOISE, VARIANCES_ALONE
from covclust.report.figures.style import BLUE, GREEN, GREY, VERMILION, new_figure, rate_axis
from covclust.report.results import Results, where

CAPTION = """
Percent of paths that Algorithm 1 misplaces as they grow, in shuffled rows. A measure converges if its line
falls to 0. Each line takes a path as one window unless it says otherwise. Bands span two standard errors in
the theorems' limit, and the cases and window lengths on the paper's paths.
"""

Curves = list[tuple[str, str, str, pd.DataFrame]]  # label, colour, dashes, rows


def draw(results: Results) -> Figure:
    panels = {"In the theorems' limit": _in_the_limit(results)}
    if own_paths := _on_the_papers_paths(results):
        panels["On the paper's own paths"] = own_paths
    figure = new_figure(2.5, "Which forms of the measure find the groups", results.context.synthetic)
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (title, curves) in zip(row, panels.items(), strict=True):
        _panel(axes, [curve for curve in curves if len(curve[-1])])
        axes.set(title=title, xlabel="Values in a path")
    row[0].set_ylabel("Misclassified")
    return figure


def _in_the_limit(results: Results) -> Curves:
    rates, variants = results["theorem"], results["theorem_variants"]
    return [
        ("plain,\nas proved", BLUE, "-", where(rates, measure="plain")),
        (f"plain,\n{FIXED_WINDOW}", GREY, "--", where(variants, variant=FIXED_WINDOW)),
        ("log*, as run", VERMILION, "-", where(rates, measure="paper")),
        (f"log*,\n{NO_WHITE_NOISE}", GREEN, ":", where(variants, variant=NO_WHITE_NOISE)),
    ]


def _on_the_papers_paths(results: Results) -> Curves:
    curves = []
    if results.has("lengths"):
        as_run = where(results["lengths"], measure="paper", row_order="shuffled")
        curves.append(("log*, as run", VERMILION, "-", as_run))
        curves.append(
            (f"log*,\n{VARIANCES_ALONE}", GREEN, ":", where(results["plateau"], variant=VARIANCES_ALONE))
        )
    if results.has("windows"):
        short = results["windows"].dropna(subset="window")
        curves.append(("log*,\nshort windows", BLUE, "--", where(short, condition="clean")))
        curves.append(("short windows,\nrescaled paths", GREY, "--", where(short, condition="scale")))
    return [curve for curve in curves if len(curve[-1])]


def _panel(axes: Axes, curves: Curves) -> None:
    lengths: set[int] = set()
    for label, colour, dashes, rows in curves:
        rows = where(rows, algorithm="offline")
        error = 0 if "case" in rows else 2 * rows["se"].fillna(0)
        rows = rows.assign(low=rows["rate"] - error, high=rows["rate"] + error)
        line = rows.groupby("length").agg({"rate": "mean", "low": "min", "high": "max"})
        axes.fill_between(line.index, line["low"], line["high"], color=colour, alpha=0.15, linewidth=0)
        axes.plot(
            line["rate"], color=colour, linestyle=dashes, marker="o", markersize=3, clip_on=False, label=label
        )
        lengths |= set(line.index)
    axes.set_xscale("log")
    ticks = sorted(lengths)[:: 1 + len(lengths) // 5]
    axes.set_xticks(ticks, [f"{length:,}" for length in ticks])
    axes.minorticks_off()
    rate_axis(axes, "y", 1 if axes.get_ylim()[1] > 0.9 else 0.85)
    # The keys stand in the order in which their lines end.
    lines = sorted(axes.lines, key=lambda line: -np.asarray(line.get_ydata())[-1])
    axes.legend(handles=lines, loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1.8, labelspacing=0.9)

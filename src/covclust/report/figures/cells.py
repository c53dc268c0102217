"""The frame of every figure that has a row for each cell of Table 2 and a panel for each ground truth."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from covclust.report.figures.style import PALE, new_figure, rate_axis, short
from covclust.report.results import ALGORITHMS, Results, where
from covclust.report.wording import capital


def cell_panels(
    results: Results, cells: pd.DataFrame, title: str, by: str = "algorithm"
) -> tuple[Figure, Iterator[tuple[Axes, pd.DataFrame]]]:
    """The figure, and for each panel its cells with their height in a column `y`.

    A dataset has a row for each value of `by`.
    """
    row = ["asset", "dataset", by]
    rows = cells[row].drop_duplicates().assign(y=lambda rows: np.arange(len(rows)))
    names = [
        f"{short(results.label(asset), 20)}, {dataset} data, {ALGORITHMS.get(name, name)}"
        for asset, dataset, name in rows[row].to_numpy()
    ]
    figure, panels = truth_panels(results, cells, names, title)
    for axes, first in product(panels.values(), rows.drop_duplicates(["asset", "dataset"])["y"].iloc[1:]):
        axes.axhline(first - 0.5, color=PALE, linewidth=1)
    placed = cells.merge(rows, on=row)
    return figure, ((axes, where(placed, truth=truth)) for truth, axes in panels.items())


def truth_panels(
    results: Results, cells: pd.DataFrame, names: list[str], title: str
) -> tuple[Figure, dict[str, Axes]]:
    truths = list(cells["truth"].unique())
    figure = new_figure(1.35 + 0.25 * len(names), title, results.context.synthetic)
    panels = figure.subplots(
        1, len(truths), sharex=True, sharey=True, squeeze=False, gridspec_kw={"wspace": 0.06}
    )[0]
    for axes, truth in zip(panels, truths, strict=True):
        axes.set(title=short(capital(truth)), xlabel="Misclassified", ylim=(len(names) - 0.5, -0.5))
        rate_axis(axes, "x", 1 if cells.filter(regex="rate$|_q95$|^high$").max(axis=None) > 0.77 else 0.8)
        axes.tick_params(axis="y", length=0)
        axes.locator_params("x", nbins=min(5, max(1, 8 // len(truths))))
    panels[0].set_yticks(range(len(names)), names)
    return figure, dict(zip(truths, panels, strict=True))

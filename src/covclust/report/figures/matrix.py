"""The dissimilarity matrix as a heat map, with the ground truths along its edge."""

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap, PowerNorm
from matplotlib.figure import Figure

from covclust.report.figures.style import (
    MOST_NAMES,
    key,
    legend,
    name_rows,
    new_figure,
    palette,
    short,
    without_frame,
)
from covclust.report.results import Results

CAPTION = """
The dissimilarity of every pair of markets, ordered by group, on a square-root scale. The strips on the
left give each market's groups. A ground truth that fits shows as dark blocks along the diagonal.
"""


def draw(results: Results, asset: str, dataset: str) -> Figure:
    results = results.with_groups(asset, dataset)
    matrix, truths = results[f"{dataset}_matrix"], results.context.truths
    markets = results.by_group(matrix, first=_best_fit(results, matrix))
    order = matrix.columns.get_indexer(markets)
    d = matrix.to_numpy()[np.ix_(order, order)]
    title = f"{results.dataset_name(asset, dataset)}: dissimilarities"
    figure = new_figure(6.9, title, results.context.synthetic)
    edge, axes = figure.subplots(1, 2, sharey=True, width_ratios=[len(truths), 36], gridspec_kw={"wspace": 0})

    # The last truth takes the first colours, as it does on the map.
    groups = [(truth, group) for truth in reversed(truths) for group in results.groups(truth)]
    colours, code = palette(len(groups)), {group: position for position, group in enumerate(groups)}
    codes = [[code[truth, results.sheet.groups[truth][market]] for truth in truths] for market in markets]
    edge.imshow(
        codes,
        cmap=ListedColormap(colours),
        vmin=-0.5,
        vmax=len(groups) - 0.5,
        aspect="auto",
        interpolation="none",
    )
    edge.set_xticks(range(len(truths)), map(short, truths), rotation=90, fontsize=6.5, fontweight="bold")

    # A square-root scale, or one wild market would leave all the others the same shade.
    scale = PowerNorm(0.5, 0, d.max() or 1)
    image = axes.imshow(d, cmap="bone", norm=scale, aspect="auto", interpolation="none")
    size = min(6.5, 330 / len(markets))
    named = [short(market) for market in markets] if len(markets) <= MOST_NAMES else []
    axes.set_xticks(range(len(named)), named, rotation=90, fontsize=size)
    name_rows(edge, markets, size)
    without_frame(edge)
    without_frame(axes)
    figure.colorbar(image, ax=axes, shrink=0.5, label="Dissimilarity (dark is alike)")
    legend(figure, [key(group, colours[code[truth, group]], "s", markersize=7) for truth, group in groups])
    return figure


def _best_fit(results: Results, matrix: pd.DataFrame) -> str:
    """The truth whose groups are the tightest. Sorting by another one first would break up its blocks."""

    def within(truth: str) -> float:
        groups = np.array([results.sheet.groups[truth][market] for market in matrix])
        pairs = matrix.to_numpy()[np.triu(groups[:, None] == groups, 1)]
        return pairs.mean() if len(pairs) else np.inf

    return min(reversed(results.context.truths), key=within)

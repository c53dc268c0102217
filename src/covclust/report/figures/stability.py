"""How often each market lands in its own group under resampling."""

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from covclust.report.figures.style import name_rows, new_figure, rows_height, short, without_frame
from covclust.report.results import ALGORITHMS, Results, where
from covclust.report.wording import capital

CAPTION = """
The share of resamples in which a market's cluster is matched to its own group, for each dataset and
algorithm. A blank cell is a market outside that dataset.
"""


def draw(results: Results, asset: str) -> Figure:
    shares = results["bootstrap_markets"]
    markets = results.by_group(shares["market"].unique())
    title = f"{results.label(asset)}: how often a market lands in its own group"
    figure = new_figure(1.1 + rows_height(len(markets)), title, results.context.synthetic)
    truths = list(shares["truth"].unique())
    if not truths:
        return figure
    panels = figure.subplots(1, len(truths), sharey=True, squeeze=False)[0]
    for axes, truth in zip(panels, truths, strict=True):
        grid = where(shares, truth=truth).pivot(
            index="market", columns=["dataset", "algorithm"], values="in_own_group"
        )
        image = axes.pcolormesh(
            range(grid.shape[1]), range(len(markets)), grid.reindex(markets), vmin=0, vmax=1, cmap="cividis"
        )
        names = [f"{dataset}\n{ALGORITHMS[algorithm].replace('orithm', '.')}" for dataset, algorithm in grid]
        axes.set_xticks(range(len(names)), names, fontsize=7)
        axes.set_title(short(capital(truth)))
        without_frame(axes)
    name_rows(panels[0], markets)
    figure.colorbar(image, ax=panels, format=PercentFormatter(1), shrink=0.5, label="Share of resamples")
    return figure

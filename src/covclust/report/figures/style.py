"""The one look that all figures share."""

import logging
import textwrap
import warnings
from collections.abc import Iterable
from itertools import cycle, islice
from pathlib import Path
from typing import Any, cast

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator, PercentFormatter
from PIL import Image

from covclust.report.figures.fonts import find_fonts, usual_family
from covclust.report.widths import letters_wide

WIDTH = 7.2  # inches: the text width of a journal page
MOST_KEYS = 24  # a longer legend would crowd out the figure
MOST_NAMES = 80  # past this, names of markets would overlap or shrink beyond reading

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, YELLOW = COLOURS = (
    *("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#F0E442"),
)
INK, GREY, PALE = "#1F2328", "#7A8088", "#E4E7EB"
MARKERS = "os^DvP<X>"
LINES = {"offline": "-", "online": "--", "medoids": ":", "ward": "-."}

SETTINGS: Any = {
    "font.size": 8,
    "text.parse_math": False,  # a $ in a market's name is a dollar
    "text.color": INK,
    "axes.titlesize": 8.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # or every drawing measures the axes again, to place their title
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "grid.color": PALE,
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "figure.dpi": 170,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
}


def use_style() -> None:
    mpl.rcdefaults()  # whatever the user's matplotlibrc says
    mpl.rcParams.update(SETTINGS | {"font.family": usual_family()})
    # find_fonts says once what matplotlib would say for each letter. A font with no bold face will do.
    warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


def new_figure(height: float, title: str, synthetic: bool) -> Figure:
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    FigureCanvasAgg(figure)  # keeps one renderer, and with it the size of every text that it has measured
    heading = f"{title} (synthetic data)" if synthetic else title
    heading = textwrap.fill(heading, 85 * len(heading) // letters_wide(heading))
    figure.suptitle(heading, x=0.005, ha="left", fontsize=9.5, fontweight="bold")
    return figure


def lay_out(figure: Figure) -> None:
    """Fix the places of the axes, once for every format."""
    if engine := figure.get_layout_engine():
        for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
            axis.get_majorticklabels()  # fills in their text, for find_fonts
            if not axis.get_label_text():
                axis.set_label_coords(0.5, 0.5)  # or all tick labels are measured again, to place nothing
        find_fonts(figure.findobj(Text))
        engine.execute(figure)
        figure.set_layout_engine(None)  # with "none", saving would still draw twice


def write(figure: Figure, path: Path) -> None:
    """Save without a date, so that the same results give the same bytes."""
    lay_out(figure)
    if path.suffix == ".png":
        canvas = cast(FigureCanvasAgg, figure.canvas)
        canvas.draw()
        pixels = Image.fromarray(np.asarray(canvas.buffer_rgba()))
        pixels.convert("RGB").save(path, dpi=(figure.dpi, figure.dpi))
    else:
        figure.savefig(path, metadata={"CreationDate": None} if path.suffix == ".pdf" else None)


def palette(count: int) -> list[str]:
    """The seven colours, then dark and light shades of them. Past 21 they repeat."""
    pure = to_rgba_array(COLOURS)[:, :3]
    shades = [to_hex(shade) for shade in np.vstack([pure, pure / 2, (1 + pure) / 2])]
    return list(islice(cycle(shades), count))


def short(name: str, most: int = 24) -> str:
    return name if len(name) <= most else f"{name[: most - 1]}…"


def key(label: str, colour: Any = INK, marker: str = "", line: Any = "", **style: Any) -> Line2D:
    """An entry for a legend."""
    return Line2D([], [], label=label, color=colour, marker=marker, linestyle=line, **style)


def legend(figure: Figure, keys: Iterable[Artist]) -> None:
    entries = list(keys)
    if len(entries) > MOST_KEYS:
        return
    labels = [short(str(entry.get_label()), 44) for entry in entries]
    columns = _columns_that_fit(figure, labels)
    # A leading underscore would hide an entry, so the labels are set afterwards.
    drawn = figure.legend(entries, ["x"] * len(entries), loc="outside lower center", ncols=columns)
    for text, label in zip(drawn.get_texts(), labels, strict=True):
        text.set_text(label)


def _columns_that_fit(figure: Figure, labels: list[str]) -> int:
    """The columns of a legend with as few rows as the figure's width allows."""
    texts = [Text(text=label, figure=figure) for label in labels]
    find_fonts(texts)
    em = mpl.rcParams["font.size"] * figure.dpi / 72
    beside = 2 + 0.8 + 2  # matplotlib's handle, and its gaps before and after a label
    widths = [text.get_window_extent().width + beside * em for text in texts]
    for rows in range(1, len(labels)):
        columns = -(-len(labels) // rows)
        if sum(map(max, np.array_split(widths, columns))) <= figure.bbox.width:
            return columns
    return 1


def rate_axis(axes: Axes, which: str, top: float | None = None) -> None:
    axis = axes.xaxis if which == "x" else axes.yaxis
    axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(PercentFormatter(1, decimals=0))
    axis.grid(True)
    (axes.set_xlim if which == "x" else axes.set_ylim)(0, top)


def name_rows(axes: Axes, names: list[str], size: float = 6.5) -> None:
    """Name the rows 0, 1, ... from the top down, if there is room."""
    shown = [short(name) for name in names] if len(names) <= MOST_NAMES else []
    axes.set_yticks(range(len(shown)), shown, fontsize=size)
    axes.set_ylabel("" if shown else f"{len(names):,} markets")
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0, left=False)


def rows_height(names: int) -> float:
    return 0.115 * max(min(names, MOST_NAMES), 10)


def without_frame(axes: Axes) -> None:
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0, left=False, bottom=False)

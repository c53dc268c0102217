"""The one look that all figures share."""

import textwrap
from collections.abc import Iterable
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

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
    mpl.rcParams.update(SETTINGS)


def new_figure(height: float, title: str, synthetic: bool) -> Figure:
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    heading = textwrap.fill(f"{title} (synthetic data)" if synthetic else title, 85)
    figure.suptitle(heading, x=0.005, ha="left", fontsize=9.5, fontweight="bold")
    return figure


def write(figure: Figure, path: Path) -> None:
    """Save without a date, so that the same results give the same bytes."""
    figure.savefig(path, metadata={"CreationDate": None} if path.suffix == ".pdf" else None)
    figure.set_layout_engine("none")  # laid out once, for every format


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
    # A leading underscore would hide an entry, so the labels are set afterwards.
    labels = [short(str(entry.get_label()), 44) for entry in entries]
    columns = max(1, min(len(entries), 128 // (max(map(len, labels), default=0) + 7)))
    drawn = figure.legend(entries, ["x"] * len(entries), loc="outside lower center", ncols=columns)
    for text, label in zip(drawn.get_texts(), labels, strict=True):
        text.set_text(label)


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
    axes.tick_params(axis="y", length=0)


def rows_height(names: int) -> float:
    return 0.115 * max(min(names, MOST_NAMES), 10)


def without_frame(axes: Axes) -> None:
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)

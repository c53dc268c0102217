"""The table of measures. The config, the command line, the checks and the simulation all read it.

A measure's module has ``distance(x, y)``, its definition for two series on the rows that they share. It may
have ``matrix(increments, request)`` too or instead, which compares all columns at once and is then used.
Nothing heavy is imported here, so that a config is checked and `--help` answers without numba.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple


class Entry(NamedTuple):
    #: The module in this package that computes it.
    module: str
    #: What two series have in common when it finds them close.
    compares: str
    #: A function in this package that names the columns for which it is undefined, each with the reason.
    undefined: str | None = None
    #: "changes" of returns, as in the paper, unless `series` says otherwise; or always a path's "returns".
    input: Literal["changes", "returns"] = "changes"
    #: Whether it can be averaged over sliding windows.
    windowed: bool = False


MEASURES = {
    "paper": Entry("paper", "the size of their moves", windowed=True),
    "plain": Entry("plain", "the size of their moves", windowed=True),
    "matlab": Entry("matlab", "the size of their moves", windowed=True),
    "log-euclidean": Entry("log_euclidean", "the size of their moves", "degenerate.zeros", windowed=True),
    "volatility": Entry("volatility", "the size of their moves", "degenerate.constant"),
    "correlation": Entry("correlation", "whether they move together", "degenerate.constant"),
    "hurst": Entry("hurst", "their roughness", "hurst.undefined", input="returns"),
    "scaling": Entry(
        "scaling", "how their roughness changes with the horizon", "scaling.undefined", input="returns"
    ),
}

if TYPE_CHECKING:
    Measure = str
else:
    Measure = Literal[tuple(MEASURES)]


#: The most that an entry may err by default, as a share of the matrix's mean.
TOLERANCE = 1e-9


class Request(NamedTuple):
    """What a caller asks of `matrix`, besides the data."""

    names: Sequence[object]  # of the columns, for messages
    window: int | None = None
    windows: int | None = None
    threads: int | None = None
    tolerance: float = TOLERANCE

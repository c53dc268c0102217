"""Months along a horizontal axis."""

from collections.abc import Iterable

import matplotlib.dates as mdates
import numpy as np
import pandas as pd
from matplotlib.axes import Axes


def starts(months: Iterable[object]) -> np.ndarray:
    return mdates.date2num(pd.PeriodIndex(list(months), freq="M").to_timestamp())


def edges(months: pd.PeriodIndex) -> np.ndarray:
    return starts([*months, months[-1] + 1])


def month_axis(axes: Axes) -> None:
    locator = mdates.AutoDateLocator(minticks=2, maxticks=8)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(mdates.ConciseDateFormatter(locator))

"""Months, weeks or days along a horizontal axis."""

from collections.abc import Iterable

import matplotlib.dates as mdates
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from covclust.series.periods import Calendar


def starts(labels: Iterable[str], calendar: Calendar) -> np.ndarray:
    """Where the periods that hold these months or days begin."""
    return mdates.date2num(pd.PeriodIndex(list(labels), freq=calendar.code).to_timestamp())


def edges(periods: pd.PeriodIndex) -> np.ndarray:
    return mdates.date2num(periods.append(periods[-1:] + 1).to_timestamp())


def month_axis(axes: Axes) -> None:
    locator = mdates.AutoDateLocator(minticks=2, maxticks=8)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(mdates.ConciseDateFormatter(locator))

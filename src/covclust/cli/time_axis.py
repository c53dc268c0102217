"""The horizontal axis of the commands' pictures, for dates, times of day, periods or row numbers."""

import matplotlib.dates as mdates
import pandas as pd
from matplotlib.axes import Axes


def time_axis(axes: Axes, index: pd.Index, most_ticks: int) -> pd.Index:
    """Fit the axis to the index, and give the values to plot along it."""
    times = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index
    axes.set_xlim(times[0], times[-1])
    if isinstance(times, pd.DatetimeIndex):
        locator = mdates.AutoDateLocator(minticks=2, maxticks=most_ticks)
        axes.xaxis.set(major_locator=locator, major_formatter=mdates.ConciseDateFormatter(locator))
    return times

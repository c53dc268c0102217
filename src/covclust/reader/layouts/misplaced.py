"""Notice a single date that is out of order, as a mistyped year is."""

import numpy as np

from covclust.reader.layouts.remarks import when
from covclust.reader.layouts.table import Table
from covclust.reader.reading import Reading
from covclust.reader.values.dates import in_order

_MOST = 10  # with more steps the wrong way, the rows have some other order
_FAR = np.timedelta64(300, "D")  # a row at either end may just have been added there


def misplaced(table: Table, series: np.ndarray, reading: Reading) -> dict[int, str]:
    """Warn of each, and give the warning by its position among the rows. `series` holds each row's code."""
    if not table.is_dated or in_order(table.index):
        return {}
    order = np.argsort(series, kind="stable")
    times, goes_on = table.index[order], np.r_[np.diff(series[order]) == 0, False]
    falls, rises = times[1:] < times[:-1], times[1:] > times[:-1]
    against = min(falls & goes_on[:-1], rises & goes_on[:-1], key=np.count_nonzero)
    if np.count_nonzero(against) > min(_MOST, len(times) / 5):
        return {}

    def warning(at: int, step: int) -> str:
        """Of one of the two dates at a `step` the wrong way, if the order is right without it."""
        if goes_on[at - 1] and goes_on[at]:
            before, after = times[at - 1], times[at + 1]
            fits = before < after if falls[step] else before > after
            return f"between {when(before)} and {when(after)}" * bool(fits)
        neighbour = times[2 * step + 1 - at]
        return f"beside {when(neighbour)}" * bool(abs(times[at] - neighbour) > _FAR)

    found = {}
    for step in np.flatnonzero(against).tolist():
        places = {at: place for at in (step, step + 1) if (place := warning(at, step))}
        for at in sorted(places, key=lambda at: not (goes_on[at - 1] and goes_on[at]))[:1]:
            found[int(order[at])] = (
                f"The date {when(times[at])} in {table.grid.row_name(table.rows[order[at]])} is out of "
                f"order, {places[at]}. If it is mistyped, correct it."
            )
            reading.warn(found[int(order[at])])
    return found

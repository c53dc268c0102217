"""Negative numbers that say something else. CRSP flags a bid-ask midpoint so, and many a missing value."""

import numpy as np

from covclust.core.errors import listing
from covclust.reader.reading import Reading
from covclust.reader.values.words import fold

_FLAGGED_FIELDS = {"prc", "altprc", "dlyprc", "mthprc", "bidlo", "askhi", "priceorbidaskaverage"}
_NO_RETURN = (-44, -55, -66, -77, -88, -99)  # CRSP's reasons why a return is missing
_NO_VALUE = (-99.99, -999, -999.99, -9999, -99999)


def check_signs(signs: str | None, reading: Reading) -> None:
    """Drop the signs if `signs` says so. If it says nothing, warn of those that look like flags."""
    if signs == "keep":
        return
    values = reading.series.to_numpy()
    counts = (values < 0).sum(axis=0)
    is_flagged_field = fold(reading.taken_field) in _FLAGGED_FIELDS
    # Quotes come once a day at most. A sensor's square wave jumps just as they do.
    may_be_quotes = getattr(reading.series.index, "is_normalized", False)
    for column in np.flatnonzero(counts) if signs or is_flagged_field or may_be_quotes else ():
        name, count = reading.series.columns[column], f"{counts[column]:,} of its values"
        if signs == "drop":
            reading.drop(f"Dropped the minus sign of {count}.", name)
        elif is_flagged_field or _only_signs_jump(values[:, column]):
            reading.warn(
                f"The minus signs of {count} look like flags, as CRSP marks a bid-ask midpoint. Set the "
                "option `signs` to drop if they are, or to keep.",
                name,
            )
    if signs == "drop":
        reading.series = reading.series.abs()


def check_codes(reading: Reading) -> None:
    """Warn of the usual codes for no value, where one is the least value of a series."""
    values = reading.series.to_numpy()
    least = np.nanmin(values, axis=0)
    codes = [code for code in _NO_VALUE if code in least]
    if fold(reading.taken_field) in ("ret", "retx", "dlret", "returns"):
        codes += [code for code in _NO_RETURN if (values == code).any()]
    if codes:
        reading.warn(
            f"It holds {listing(codes)}, which vendors write for no value. If so here, set the option "
            f"`missing` to '{'|'.join(map(str, codes))}'."
        )


def _only_signs_jump(values: np.ndarray) -> bool:
    """Whether sizes move little, even where the sign turns. A spread crosses zero in small steps."""
    values = values[np.abs(values) > 0]
    if len(values) < 5:
        return False
    sizes = np.abs(values)
    steps, turns = np.abs(np.diff(sizes)), np.diff(values > 0)
    small = steps < 0.25 * sizes[1:]
    if small.mean() < 0.75 or not (turns.any() and steps.any()):
        return False
    return bool(small[turns].mean() >= 0.75 and np.median(sizes[1:][turns]) > 4 * np.median(steps[steps > 0]))

"""Minus signs that are flags. CRSP puts one before a price that is the midpoint of bid and ask."""

import numpy as np

from covclust.reader.reading import Reading
from covclust.reader.values.words import fold

_FLAGGED_FIELDS = {"prc", "altprc", "dlyprc", "mthprc", "bidlo", "askhi"}


def check_signs(signs: str | None, reading: Reading) -> None:
    """Drop the signs if `signs` says so. If it says nothing, warn of those that look like flags."""
    if signs == "keep":
        return
    values = reading.series.to_numpy()
    counts = (values < 0).sum(axis=0)
    is_flagged_field = fold(reading.taken_field) in _FLAGGED_FIELDS
    for column in np.flatnonzero(counts):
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


def _only_signs_jump(values: np.ndarray) -> bool:
    """Whether sizes move little, even where the sign turns. A spread crosses zero in small steps."""
    values = values[np.abs(values) > 0]
    sizes = np.abs(values)
    steps, turns = np.abs(np.diff(sizes)), np.diff(values > 0)
    small = steps < 0.25 * sizes[1:]
    if len(values) < 5 or small.mean() < 0.75 or not (turns.any() and steps.any()):
        return False
    return bool(small[turns].mean() >= 0.75 and np.median(sizes[1:][turns]) > 4 * np.median(steps[steps > 0]))

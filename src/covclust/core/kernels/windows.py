"""The sliding windows over which a localized measure is averaged."""

import numpy as np


def window_layout(
    lengths: np.ndarray, window: int | None, windows: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """For pairs that share `lengths` rows: how long their windows are, and how many there are."""
    longest = int(lengths.max())
    spans = np.minimum(lengths, min(window or longest, longest))
    return spans, np.minimum(lengths - spans + 1, min(windows or longest, longest))

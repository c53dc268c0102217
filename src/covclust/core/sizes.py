"""Series whose values are too large or too small to compute with."""

import numpy as np

#: Beyond these sizes, sums of squares overflow or vanish in double precision.
_SMALLEST, _LARGEST = 1e-140, 1e140


def out_of_range(increments: np.ndarray) -> dict[int, str]:
    """The columns that cannot be squared safely, each with the reason."""
    low, high = np.fmin.reduce(increments, initial=np.inf), np.fmax.reduce(increments, initial=-np.inf)
    sizes = np.maximum(-low, high)
    return {
        column: f"its largest increment is of size {sizes[column]:.0e}, and must be between {_SMALLEST:.0e} "
        f"and {_LARGEST:.0e} to be squared safely. Change the unit, or correct the value"
        for column in np.flatnonzero((sizes > _LARGEST) | ((sizes > 0) & (sizes < _SMALLEST))).tolist()
    }

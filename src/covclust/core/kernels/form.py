"""What both kernels of the paper's dissimilarity share: its forms, its weights and its error bound."""

from typing import NamedTuple

import numpy as np

from covclust.core.measures import Measure

SINGLE_ROUNDING = 2.0**-24


class Form(NamedTuple):
    """What is to be computed."""

    measure: Measure
    window: int | None
    windows: int | None
    #: A pair's steps from this one on are taken with fewer digits.
    exact_steps: int
    #: If given, steps from this one on are left out unseen, and the error of that is the caller's to bound.
    kept_steps: int | None = None

    @property
    def hasty(self) -> bool:
        return self.kept_steps is not None

    @property
    def logarithm(self) -> bool:
        return self.measure != "plain"

    @property
    def nested(self) -> bool:
        """The norm of order m is of a whole m x m matrix with its signs, or else of one column without."""
        return self.measure != "matlab"

    def weights(self, steps: int, order: int) -> np.ndarray:
        """w(m) w(l) for each step kept and each order, and 0 where the window would start before the data."""
        steps = min(steps, self.kept_steps or steps)
        m = np.arange(1.0, order + 1)
        start = np.arange(2.0, steps + 2)[:, None] - m
        inverse = (m * (m + 1) * start * (start + 1)) ** (2 if self.nested else 1)
        return np.divide(1, inverse, np.zeros_like(start), where=start >= 1)


def orders_of(spans: np.ndarray) -> np.ndarray:
    """The largest m for windows of these lengths."""
    return np.log(np.maximum(spans, 3)).astype(np.int64)


def error_bound(weights: np.ndarray, gap_error: float, single_part: float = 0.0) -> float:
    """For steps with these weights, if each gap errs by `gap_error`, and `single_part` was summed in singles.

    The gaps move a norm of order m by m times their error. The arithmetic then errs by a rounding for every
    other square added, one for each order, and a few more.
    """
    order = weights.shape[1]
    roundings = order * (order + 1) / 4 + order + 7
    reach = (weights @ np.arange(1.0, order + 1)).sum()
    return float(gap_error * reach + roundings * SINGLE_ROUNDING * single_part)

"""Choose how many digits and rows the kernels may drop, and check afterwards that the tolerance was kept."""

import math

import numpy as np
from numba import float64

from covclust.core.kernels.compiled import kernel, reads, writes
from covclust.core.kernels.covariance import covariance_matrix
from covclust.core.kernels.form import Form, orders_of
from covclust.core.measures import TOLERANCE, Measure, Request

#: Shares of the tolerance: what may be spent at all, the rest being for rounding in double precision, and
#: what of that goes on leaving rows out.
SPENT, SPENT_ON_ROWS = 0.9, 0.8

#: From this tolerance up, single precision will do for nearly all the steps.
_LOOSE = 1e-5

#: Those that still take doubles, unless windows are averaged. They carry 99% of `paper`, and cost little.
_FIRST_STEPS = 4

#: Unrelated series of one size are farther apart than this.
_LEAST_USUAL_MEAN = 0.01


def matrix_within_tolerance(
    x: np.ndarray, request: Request, measure: Measure, exact_steps: int
) -> np.ndarray:
    """For `paper` or `matlab`. `exact_steps` in double precision are usually enough for the default."""
    form = Form(measure, request.window, request.windows, exact_steps)
    if request.tolerance > TOLERANCE and (d := _hasty_matrix(x, request, form)) is not None:
        return d
    while True:
        d, error = covariance_matrix(x, request, form)
        allowed = SPENT * request.tolerance * d.mean()
        if error == 0 or error <= allowed:
            return d
        del d  # The series are nearly alike, so their differences need more digits.
        while error > allowed and exact_steps < len(x):
            error, exact_steps = error / 8, 2 * exact_steps  # Twice as far down, the rest weigh an eighth.
        form = form._replace(exact_steps=exact_steps)


def _hasty_matrix(x: np.ndarray, request: Request, form: Form) -> np.ndarray | None:
    """None if the bound on its error is too large."""
    share, span = SPENT * request.tolerance, min(len(x), form.window or len(x))
    if request.tolerance >= _LOOSE:
        form = form._replace(exact_steps=0 if form.window else _FIRST_STEPS)
    tail = Tail(x, span)
    # The mean is not known yet. A poor guess costs a second try, and no accuracy.
    mean, tried = tail.likely_mean, 0
    for _ in range(2):
        kept = tail.steps_for(SPENT_ON_ROWS * share * mean) if form.measure == "paper" else span
        if kept <= tried:
            break
        d, error = covariance_matrix(x, request, form._replace(kept_steps=kept))
        mean, tried = float(d.mean()), kept
        if error + tail.bound(kept) <= share * mean:
            return d
        del d
    return None


class Tail:
    """The most that the late steps of `paper` can add to any pair, known from the sizes of the data alone."""

    def __init__(self, x: np.ndarray, span: int) -> None:
        self._span, self._order = span, int(orders_of(np.array(span)))
        least, most, squares, counts = sizes = np.empty((4, x.shape[1]))
        fill_sizes(x, sizes)
        # The logarithms of a mean of squares lie between these, and so does log* 0.
        low = 2 * math.log(min(least.min(), 1)) - math.log(2 * span)
        high = 2 * math.log(max(most.max(), 1))
        # Products can cancel, but only down to the last bit of the smallest. Their signs can differ.
        diagonal, other = high - low, 2 * max(high, 53 * math.log(2) - low)
        self._reach = sum(
            math.sqrt(m * diagonal**2 + m * (m - 1) * other**2) / (m * (m + 1)) ** 2
            for m in range(1, self._order + 1)
        )
        # The first term is a sixteenth of the gap between two series' log mean squares.
        logs = np.sort(np.log(np.where(squares > 0, squares / counts, 1)))
        mean_gap = 2 * float(logs @ np.arange(1 - len(logs), len(logs), 2)) / len(logs) ** 2
        self.likely_mean = _LEAST_USUAL_MEAN + mean_gap / 16

    def bound(self, kept: int) -> float:
        """If only the first `kept` steps are taken. The weights from l on add up to less than 1 / (3 l^3)."""
        return self._reach / (3 * (kept + 2 - self._order) ** 3) if kept < self._span else 0.0

    def steps_for(self, error: float) -> int:
        """How many steps bring the bound within `error`."""
        if 3 * error * self._span**3 <= self._reach:
            return self._span
        return min(int(math.cbrt(self._reach / (3 * error))) + self._order, self._span)


@kernel(reads(float64, 2), writes(float64, 2))
def fill_sizes(x: np.ndarray, sizes: np.ndarray) -> None:
    """For each column: its least size above 0, its largest, its sum of squares and its number of values."""
    least, most, squares, counts = sizes[0], sizes[1], sizes[2], sizes[3]
    for column in range(x.shape[1]):
        least[column], most[column], squares[column], counts[column] = np.inf, 0, 0, 0
    for row in range(len(x)):
        for column in range(x.shape[1]):
            size = abs(x[row, column])
            known = size if size > 0 else 0.0
            least[column] = min(least[column], size if size > 0 else np.inf)
            most[column] = max(most[column], known)
            squares[column] += known * known
            counts[column] += size >= 0

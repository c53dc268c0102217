"""Monte Carlo tests of one rate, or of the mean rate over many cells.

An array of rates has a row for each draw, and row 0 is the real data. The cells of a row saw the same
invented series, so their mean varies as much as the real mean would by chance.
"""

from typing import NamedTuple

import numpy as np

SIGNIFICANT = 0.05
#: Rates that are equal as fractions may differ in the last bit.
ROUNDING = 1e-9


class MonteCarloTest(NamedTuple):
    rate: float
    null_rate: float
    p_value: float
    #: Nine draws in ten lie between these.
    null_q05: float
    null_q95: float
    draws: int

    @property
    def found(self) -> bool:
        return self.p_value < SIGNIFICANT


def monte_carlo_test(rates: np.ndarray) -> MonteCarloTest:
    """Is the first rate lower than the others? If there is a column for each cell, their mean is tested."""
    means = rates.reshape(len(rates), -1).mean(axis=1)
    observed, null = means[0], means[1:]
    p_value = float(np.mean(means <= observed + ROUNDING))  # The real data count too, so p is never 0.
    low, high = np.quantile(null, [0.05, 0.95])
    return MonteCarloTest(observed, null.mean(), p_value, low, high, len(null))


def is_borderline(p_value: float, draws: int) -> bool:
    """Whether other draws could well put p on the other side of the 5% line. Not if none did as well."""
    error = np.sqrt(SIGNIFICANT * (1 - SIGNIFICANT) / draws)
    return bool(abs(p_value - SIGNIFICANT) < 1.645 * error and p_value * (1 + draws) > 1.5)


def always_lowest(rates: np.ndarray) -> np.ndarray:
    """For each rival, the share of draws in which its rate is below every other's in every cell.

    The rates are by draw, cell and rival, with NaN where a cell lacks a rival.
    """
    lowest = rates == np.fmin.reduce(rates, axis=2, keepdims=True)
    return (lowest & (lowest.sum(axis=2, keepdims=True) == 1)).all(axis=1).mean(axis=0)

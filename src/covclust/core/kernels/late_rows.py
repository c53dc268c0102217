"""Rows whose terms a tolerance leaves out. They still enter the running sums of every row before them."""

from typing import Any

import numpy as np

from covclust.core.kernels.compiled import helper
from covclust.core.kernels.lanes import load, store, where_less, zeros


@helper
def add_late_rows(
    values: np.ndarray, column: int, first: int, stop: int, stops: Any, order: int, sums: np.ndarray
) -> None:
    """Add rows first..stop-1 of the lanes at `column` to sums[entry, lane]. Each lane ends at its `stops`.

    A sum takes four rows before it is stored. It takes them last first and not fused, as the kernels do, so
    it is theirs to the last bit: log* jumps at 0, and what cancels there must cancel here.
    """
    zero = zeros(values)
    for lowest in range(first + (stop - first - 1) // 4 * 4, first - 1, -4):
        row_1, row_2, row_3 = min(lowest + 1, stop - 1), min(lowest + 2, stop - 1), min(lowest + 3, stop - 1)
        left, entry = stops - lowest, 0
        for a in range(order):
            earlier_3 = where_less(zero + 3, left, load(values, (row_3 - a, column)), zero)
            earlier_2 = where_less(zero + 2, left, load(values, (row_2 - a, column)), zero)
            earlier_1 = where_less(zero + 1, left, load(values, (row_1 - a, column)), zero)
            earlier_0 = where_less(zero, left, load(values, (lowest - a, column)), zero)
            later_3, later_2 = load(values, (row_3, column)), load(values, (row_2, column))
            later_1 = load(values, (row_1, column))
            for b in range(a + 1):
                later_0 = load(values, (lowest - b, column))
                total = load(sums, (entry, 0)) + earlier_3 * later_3 + earlier_2 * later_2
                store(sums, (entry, 0), total + earlier_1 * later_1 + earlier_0 * later_0)
                later_3, later_2, later_1, entry = later_2, later_1, later_0, entry + 1

"""roughness.csv holds estimate_hurst's answer for each market."""

import numpy as np
import pandas as pd
from planted import fractional_returns
from studies import case_of

from covclust import estimate_hurst
from covclust.checks import roughness
from covclust.config.method import Method


def test_a_drift_is_not_taken_for_memory_and_each_h_has_its_errors():
    case = case_of(fractional_returns([0.5] * 12) + 1)
    table = roughness.run(case)[0].set_index("market")
    expected = estimate_hurst(case.increments_under(Method(measure="hurst"))[0])
    pd.testing.assert_frame_equal(table[list(expected)], expected, check_dtype=False, check_names=False)
    assert abs(table["hurst"].mean() - 0.5) < 0.03


def test_gaps_widen_the_band_as_they_widen_the_interval():
    returns = fractional_returns([0.5] * 12)
    returns.iloc[::5, :6] = np.nan
    table = roughness.run(case_of(returns, "online"))[0]
    ratios = (table["null_q95"] - table["null_q05"]) / table["se"]
    assert table["se"][:6].min() > 1.5 * table["se"][6:].max()
    np.testing.assert_allclose(ratios[:6].mean(), ratios[6:].mean(), rtol=0.2)

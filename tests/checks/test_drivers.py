from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from planted import answers, cell, fractional_returns, two_blocs
from studies import NAMES, SIZE, case_of, histories_of, returns_by, sheet_of

from covclust.checks import drivers, roughness
from covclust.study.pooling import pooled_drivers

LARGE = np.array(SIZE) == "large"
SCALES = np.tile([1, 3, 9, 27, 81, 243], 2)


def by_driver(returns, **method):
    return drivers.run(case_of(returns, **method))[0].query("truth == 'size'").set_index("driver")


def test_groups_of_volatility_are_found_by_it_and_lost_without_it():
    table = by_driver(fractional_returns([0.5] * 12, 1 + 2 * LARGE))
    assert list(table.index) == ["as is", "volatility only", "volatility removed", "hurst", "correlation"]
    assert list(table["rate"] == 0) == list(table["p_value"] < 0.05) == [True, True, False, False, False]
    assert table.loc["as is", "chance_rate"] == pytest.approx(0.4, abs=0.03)


def test_groups_of_roughness_are_found_by_hurst_and_once_volatility_is_out_of_the_way():
    table = by_driver(fractional_returns(np.repeat([0.1, 0.9], 6), SCALES))
    assert list(table["p_value"] < 0.05) == [False, False, True, True, False]
    assert table.loc["hurst", "rate"] == 0


def test_volatility_of_the_returns_is_not_fooled_by_roughness():
    row = by_driver(fractional_returns(np.repeat([0.25, 0.75], 6))).loc["volatility only"]
    assert row["p_value"] < 0.05 < row["returns_p_value"]


def test_a_market_that_does_not_move_is_left_out_with_a_line():
    case = case_of(returns_by(SIZE).assign(M4=0.0))
    table = drivers.run(case)[0].query("truth == 'size'")
    assert list(table["markets"]) == [12, 11, 11, 11, 11]
    assert list(table["reason"].str.startswith("M4 is left out")) == [False, True, True, True, True]
    row = cell(roughness.run(case)[0], market="M4")
    assert np.isnan(row.hurst)
    assert "zero" in row.reason


def test_a_truth_that_loses_its_second_group_keeps_its_rows():
    case = case_of(returns_by(SIZE).assign(M4=0.0), sheet=sheet_of(still=[name == "M4" for name in NAMES]))
    assert list(drivers.run(case)[0]["rate"].notna()) == [True, False, False, False, False]


def test_series_too_short_for_hurst_get_the_reason_in_place_of_numbers():
    case = case_of(returns_by(SIZE, months=12))
    row = cell(drivers.run(case)[0], truth="size", driver="hurst")
    assert np.isnan(row.rate)
    (table,) = roughness.run(case)
    assert list(table["market"]) == NAMES
    assert table["hurst"].isna().all()
    assert all("increments" in reason for reason in [row.reason, *table["reason"]])


def test_roughness_recovers_each_markets_h_and_shuffling_forgets_it():
    hursts = np.repeat([0.25, 0.5, 0.8], 4)
    (table,) = roughness.run(case_of(fractional_returns(hursts, SCALES)))
    np.testing.assert_allclose(table["hurst"], hursts, atol=0.1)
    assert (table["hurst"] < table["null_q05"])[hursts < 0.5].all()
    assert (table["hurst"] > table["null_q95"])[hursts > 0.5].all()
    without_drift = table[hursts <= 0.5]
    assert without_drift["null_q05"].between(0.38, 0.48).all()
    assert without_drift["null_q95"].between(0.52, 0.62).all()
    # Changes of noise with H = 0.8 correlate at -0.35 from one to the next, as noise with H = 0.19 does.
    assert (table["paper_input_hurst"] < np.where(hursts > 0.5, 0.2, 0.05)).all()


def test_a_series_without_memory_leaves_its_band_one_time_in_ten():
    names = [f"S{number}" for number in range(150)]
    returns = returns_by(["same"] * 150, months=48, names=names)
    (table,) = roughness.run(case_of(returns, sheet=sheet_of(names, size=["a", "b"] * 75)))
    outside = ~table["hurst"].between(table["null_q05"], table["null_q95"])
    assert outside.mean() == pytest.approx(0.1, abs=0.05)


def test_gaps_and_late_starts_are_shuffled_with_their_own_values_only():
    returns = fractional_returns([0.5] * 12, months=240)
    returns.iloc[:190, 0] = returns.iloc[::17, 1] = np.nan
    table = roughness.run(case_of(returns, "online"))[0].set_index("market")
    widths = table["null_q95"] - table["null_q05"]
    assert pd.notna(widths).all()
    assert widths["M0"] > 1.5 * widths.drop("M0").mean()


def found_by(case):
    table = pooled_drivers(answers([replace(case, asset="a")], ["drivers"])["driver_draws"])
    return set(table.query("asset == 'a' and truth == 'size' and found")["driver"])


@pytest.mark.parametrize(
    ("returns", "found"),
    [
        (fractional_returns([0.5] * 12, 1 + 2 * LARGE), {"as is", "volatility only"}),
        (fractional_returns(np.repeat([0.1, 0.9], 6), SCALES), {"volatility removed", "hurst"}),
        # The rough markets' changes of returns are the larger, though their returns are not.
        (fractional_returns(np.repeat([0.25, 0.75], 6)), {"as is", "volatility removed", "hurst"}),
        (fractional_returns([0.5] * 12, SCALES), set()),
    ],
)
def test_the_pooled_tests_find_the_driver_that_was_planted(returns, found):
    assert found_by(case_of(returns, checks={"draws": 99})) == found


def test_two_blocs_that_each_move_together_are_found_by_correlation_and_by_nothing_that_it_fools():
    case = case_of(two_blocs(), checks={"draws": 99})
    assert found_by(case) == {"correlation"}
    table = drivers.run(case)[0].query("truth == 'size'").set_index("driver")
    assert table.loc["as is", "alike_null_rate"] < table.loc["as is", "chance_rate"] - 0.1
    assert np.isnan(table.loc["correlation", "alike_p_value"])


@pytest.mark.parametrize(("levels", "found"), [(100 + 400 * LARGE, {"level"}), (100 * SCALES, set())])
def test_spreads_have_a_level_which_may_be_all_that_tells_them_apart(levels, found):
    returns = returns_by(["same"] * 12)
    histories = histories_of(levels + returns.cumsum(), kind="spreads").table()
    case = replace(case_of(returns, checks={"draws": 99}), histories=histories, kind="spreads")
    assert found_by(replace(case, increments=case.increments_under(case.method)[0])) == found

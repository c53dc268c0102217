import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from planted import cell
from studies import SIZE, case_of, returns_by

from covclust.checks import resampling


@given(st.integers(2, 100), st.integers(1, 30), st.integers(0, 99))
def test_bootstrap_rows_come_in_whole_blocks(months, block, seed):
    rows = resampling.block_rows(months, block, np.random.default_rng(seed))
    assert len(rows) == months
    assert all(rows[i] == (rows[i - 1] + 1) % months for i in range(months) if i % block)


def test_a_market_in_the_wrong_group_seldom_lands_in_its_own():
    rates, markets = resampling.run(case_of(returns_by([*SIZE[:-1], "small"], months=120)))
    shares = markets.query("algorithm == 'offline' and truth == 'size'").set_index("market")["in_own_group"]
    assert shares["M11"] < 0.1 < 0.9 < shares.drop("M11").min()
    assert markets.query("truth == 'size'")["in_same_group"].min() > 0.9
    assert cell(rates, algorithm="offline", truth="size").bootstrap_q50 == pytest.approx(1 / 12)


def test_a_market_that_is_wild_in_one_year_moves_with_the_draws_that_miss_it():
    returns = returns_by(SIZE, months=120)
    returns["M11"] *= np.where(returns.index.year == 2014, 3, 1 / 3)
    case = case_of(returns, checks={"resamples": 60}, measure="volatility", algorithms=["medoids"])
    rates, markets = resampling.run(case)
    result = cell(rates, truth="size")
    assert (result.bootstrap_q05, result.bootstrap_q95, result.resamples) == (0, pytest.approx(1 / 12), 60)
    assert result.bootstrap_mean == pytest.approx(1 - markets.query("truth == 'size'")["in_own_group"].mean())
    # Ten blocks all miss the wild year in (1 - 23 / 120) ** 10 = 12% of draws, and more only graze it.
    assert 0.5 < cell(markets, truth="size", market="M11").in_own_group < 0.92


@pytest.mark.parametrize(
    ("frequency", "step", "given", "block"),
    [
        ("monthly", "ME", None, 12),
        ("weekly", "W-FRI", None, 26),
        ("daily", "B", None, 63),
        ("daily", "B", 5, 5),
    ],
)
def test_a_dataset_is_resampled_if_it_holds_two_blocks_of_its_periods(frequency, step, given, block):
    for increments, draws in ((2 * block - 1, 0), (2 * block, 2)):
        dates = pd.date_range("2010", periods=increments + 1, freq=step)
        returns = returns_by(SIZE, len(dates)).set_axis(dates)
        case = case_of(returns, checks={"resamples": 2, "block": given}, frequency=frequency)
        assert set(resampling.run(case)[0]["resamples"]) == {draws}


def test_medoids_get_the_interval_that_they_would_as_the_studys_algorithm():
    returns = returns_by(["same"] * 12)
    beside, alone = (resampling.run(case_of(returns, algorithms=[a]))[0] for a in ("offline", "medoids"))
    expected = alone.filter(like="bootstrap_q").to_numpy().tolist()
    assert beside.filter(like="medoids_q").to_numpy().tolist() == expected
    assert beside.filter(like="bootstrap_q").to_numpy().tolist() != expected

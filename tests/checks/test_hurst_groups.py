import numpy as np
import pandas as pd
import pytest
from planted import cell, fractional_returns, moving_together
from studies import SIZE, case_of, returns_by, sheet_of

from covclust.checks import hurst_groups
from covclust.study.hurst_gaps import verdict

BY_SIZE = sheet_of(size=SIZE)


def gaps_of(returns, **options):
    return hurst_groups.run(case_of(returns, sheet=BY_SIZE, **options))[0]


def daily(returns):
    return returns.set_axis(pd.bdate_range("2000-01-03", periods=len(returns)))


@pytest.mark.parametrize(
    ("low", "high", "said"),
    [
        (0.001, 0.01, "higher"),
        (-0.3, -0.001, "lower"),
        (-0.02, 0.02, "about the same"),
        (-0.021, 0.01, "the data cannot tell"),
        (0, 0.021, "the data cannot tell"),
        (np.nan, np.nan, "the data cannot tell"),
    ],
)
def test_a_verdict_needs_an_interval_that_excludes_zero_or_is_narrow(low, high, said):
    assert verdict(low, high) == said


@pytest.mark.parametrize(
    ("hursts", "said"), [((0.4, 0.7), "higher"), ((0.7, 0.4), "lower"), ((0.5, 0.5), "the data cannot tell")]
)
def test_a_planted_gap_lies_in_its_interval(hursts, said):
    table = gaps_of(fractional_returns(np.repeat(hursts, 6)))
    first, second = (cell(table, horizon=1, group=group) for group in ("small", "large"))
    assert (first.verdict, second.verdict, second.markets) == ("", said, 6)
    assert second.gap == pytest.approx(second.hurst - first.hurst)
    assert second.low < hursts[1] - hursts[0] < second.high


def test_long_daily_data_can_show_that_the_groups_are_about_the_same_whatever_their_holidays():
    returns = daily(pd.DataFrame(np.random.default_rng(0).normal(size=(6000, 12)), columns=BY_SIZE.markets))
    returns.iloc[5::17, 6:] = np.nan
    table = gaps_of(returns, frequency="daily").query("group == 'large'")
    assert list(table["verdict"][::2]) == ["about the same", "the data cannot tell"]
    assert list(table["markets"]) == [6, 6, 6]


def test_short_memory_opens_a_gap_at_the_shortest_horizon_that_fades():
    returns = pd.DataFrame(np.random.default_rng(0).normal(size=(3000, 12)), columns=BY_SIZE.markets)
    returns += 0.3 * returns.shift(fill_value=0) * (np.array(SIZE) == "large")
    gaps = gaps_of(daily(returns), frequency="daily").query("group == 'large'").set_index("horizon")
    assert gaps.loc[1, "low"] > 0.1 > gaps.loc[16, "gap"]


def test_the_error_is_that_of_markets_that_share_their_noise():
    samples = [moving_together(SIZE, 0.95, months=240, seed=seed) for seed in range(20)]
    rows = pd.concat([gaps_of(returns).query("horizon == 1 and group == 'large'") for returns in samples])
    assert rows["se"].mean() == pytest.approx(np.sqrt(np.mean(rows["gap"] ** 2)), rel=0.3)
    assert rows["se"].mean() > 1.4 * cell(gaps_of(returns_by(SIZE, 240)), horizon=1, group="large").se
    assert (rows["verdict"] == "the data cannot tell").sum() >= 17


@pytest.mark.parametrize(
    ("months", "horizon", "reason"), [(40, 1, "4 blocks"), (120, 4, "estimate"), (12, 1, "estimate")]
)
def test_short_data_cannot_tell_and_say_why(months, horizon, reason):
    row = cell(gaps_of(returns_by(SIZE, months)), horizon=horizon, group="large")
    assert row.verdict == "the data cannot tell"
    assert np.isnan(row.low)
    assert reason in row.reason


def test_whole_years_are_resampled_so_that_the_error_allows_for_memory_that_comes_and_goes():
    """Each year the large markets all trend or all revert. Single months would hide that."""
    generator = np.random.default_rng(0)
    noise, years = generator.normal(size=(361, 12)), np.repeat(generator.choice([-0.9, 0.9], 30), 12)
    returns = returns_by(SIZE, 360) * 0 + noise[1:]
    steady = cell(gaps_of(returns), horizon=1, group="large").se
    returns += years[:, None] * noise[:-1] * (np.array(SIZE) == "large")
    assert cell(gaps_of(returns), horizon=1, group="large").se > 2 * steady

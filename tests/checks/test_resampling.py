import numpy as np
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
    assert cell(rates, algorithm="offline", truth="size").bootstrap_q50 == pytest.approx(1 / 12)

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from covclust.names.sheet import read_sheet
from covclust.sources.synthetic import synthetic_series

SHEET = read_sheet(Path(__file__).parents[2] / "config/markets.tsv", ["region", "development"])
KINDS = ["prices", "returns", "spreads"]


def generate(kind, seed=1):
    return synthetic_series(kind, SHEET.groups, SHEET.markets, seed)


@pytest.mark.parametrize("kind", KINDS)
def test_the_seed_decides_the_series(kind):
    series = generate(kind)
    assert series.equals(generate(kind))
    assert not series.equals(generate(kind, seed=2))
    assert (series.index.name, list(series.columns)) == ("date", SHEET.markets)


def test_returns_have_the_papers_shape_and_are_those_of_the_prices():
    prices, returns = generate("prices"), generate("returns")
    assert list(returns.index) == list(pd.date_range("1989-01", "2019-12", freq="ME"))
    assert returns.iloc[0].count() == 33
    assert returns.count().min() == len(returns.loc["2005-06":].dropna()) == 174
    np.testing.assert_allclose(returns, 100 * (prices / prices.shift() - 1).iloc[1:])


def test_spreads_are_daily_and_plausible():
    spreads = generate("spreads")
    assert list(spreads.index) == list(pd.bdate_range("2005-06-01", "2019-11-29"))
    assert ((spreads > 1) & (spreads < 5000)).all(axis=None)


def test_the_first_truth_shows_in_correlation_and_the_last_in_volatility_with_overlap():
    returns = generate("returns")
    region = np.array(list(SHEET.groups["region"].values()))
    correlation = returns.corr().to_numpy()
    same = region[:, None] == region
    assert correlation[same & ~np.eye(47, dtype=bool)].mean() > correlation[~same].mean() + 0.1
    volatility = returns.std().groupby(SHEET.groups["development"])
    assert volatility.median()["emerging"] > 1.3 * volatility.median()["developed"]
    assert volatility.min()["emerging"] < volatility.max()["developed"]


@settings(max_examples=15)
@given(st.sampled_from(KINDS), st.lists(st.sampled_from("abcde"), min_size=1), st.integers(0, 2))
def test_any_sheet_gets_a_full_panel_from_2005(kind, labels, truths):
    group = {f"stock {number}": label for number, label in enumerate(labels)}
    series = synthetic_series(kind, {f"truth {number}": group for number in range(truths)}, list(group), 0)
    assert list(series.columns) == list(group)
    assert np.isfinite(series.loc["2005-06":]).all(axis=None)

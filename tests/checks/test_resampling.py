import numpy as np
import pandas as pd
import pytest
from planted import cell
from studies import SIZE, case_of, returns_by

import covclust
from covclust.checks import resampling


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


def test_the_band_is_the_middle_nine_tenths_of_the_resamples_rates():
    case = case_of(returns_by(["same"] * 12), checks={"resamples": 60}, algorithms=["medoids"])
    generator, rates = case.generator("bootstrap"), []
    for _ in range(60):
        rows = [(start + step) % 71 for start in generator.integers(71, size=6) for step in range(12)][:71]
        labels = covclust.cluster_medoids(
            covclust.pairwise_dissimilarity(case.increments.to_numpy()[rows]), 2
        )
        rates.append(covclust.misclassification_rate(labels, SIZE))
    row = cell(resampling.run(case)[0], truth="size")
    expected = np.percentile(rates, [5, 50, 95])
    assert [row.bootstrap_q05, row.bootstrap_q50, row.bootstrap_q95] == pytest.approx(expected)
    assert expected[0] < np.percentile(rates, 25)

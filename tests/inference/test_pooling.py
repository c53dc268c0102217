import numpy as np
import pytest

from covclust.inference.pooling import always_lowest, monte_carlo_test


def test_the_real_rate_is_ranked_among_the_draws_and_counts_as_one():
    test = monte_carlo_test(np.array([0.025, *np.arange(101) / 100]))
    assert test == pytest.approx((0.025, 0.5, 4 / 102, 0.05, 0.95, 101))
    assert test.found


def test_a_tie_counts_against_the_match_even_if_rounding_hides_it():
    assert monte_carlo_test(np.array([0.3, 0.1 + 0.2, 0.5])).p_value == 2 / 3


def test_a_p_value_of_exactly_five_percent_is_no_finding():
    assert [monte_carlo_test(np.arange(draws + 1.0)).found for draws in (19, 20)] == [False, True]


def test_cells_are_averaged_within_a_draw():
    assert monte_carlo_test(np.array([[0.2, 0.2], [0.0, 0.6], [0.6, 0.0]]))[:3] == pytest.approx(
        (0.2, 0.3, 1 / 3)
    )


def test_a_rival_is_always_lowest_only_if_alone_in_every_cell():
    rates = np.array([[[1, 2], [1, 2]], [[1, 2], [2, 1]], [[1, 1], [1, 2]], [[2, 1], [np.nan, 1]]])
    assert always_lowest(rates).tolist() == [1 / 4, 1 / 4]

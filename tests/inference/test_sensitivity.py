"""The tests that allow for a search over settings have their stated size."""

import numpy as np
import pytest

from covclust.core.clustering import cluster
from covclust.inference.permutation import rates
from covclust.inference.pooling import is_borderline, monte_carlo_test
from covclust.inference.sensitivity import search_tests, specification_curve
from covclust.inference.surrogates import GaussianSurrogates

GROUPS = np.repeat([0, 1], 10)
#: Five settings that disagree: each clusters the series on the size of their moves in a fifth of the rows.
SETTINGS = np.arange(60).reshape(5, 12)


def rates_by_setting(x):
    sizes = np.log(x[SETTINGS].std(axis=1))
    return rates(np.array([cluster(abs(size[:, None] - size), 2, "offline") for size in sizes]), GROUPS)


def test_on_alike_series_each_test_rejects_at_most_as_often_as_it_says_although_a_naive_one_does_not():
    generator, p_values = np.random.default_rng(0), []
    for _ in range(300):
        x = generator.normal(size=(60, 20))
        x[:, :10] = 0.5 * x[:, :10] + np.sqrt(0.75) * generator.normal(
            size=(60, 1)
        )  # one group moves together
        surrogates = GaussianSurrogates(x)
        table = np.array([rates_by_setting(y) for y in [x, *(surrogates.draw(generator) for _ in range(39))]])
        chosen = table[0].argmin()  # after looking
        naive = monte_carlo_test(table[:, chosen])
        p_values.append([test.p_value for test in (*search_tests(table, chosen), naive)])
    for level, error in (0.05, 0.013), (0.25, 0.025):
        mean, best, search, naive = np.mean(np.array(p_values) <= level, axis=0)
        assert max(mean, best, search) < level + 2 * error
        assert min(mean, best) > level / 4  # Ties make a test of counts err on the safe side.
        assert naive > 2 * level


def test_the_chosen_setting_is_set_against_each_draws_best():
    table = np.array([[0.3, 0.1], [0.4, 0.2], [0.5, 0.4], [0.6, 0.0]])
    mean, best, chosen = search_tests(table, 0)
    assert mean[:3] == pytest.approx((0.2, 0.35, 1 / 4))
    assert best[:3] == pytest.approx((0.1, 0.2, 2 / 4))
    assert chosen[:3] == pytest.approx((0.3, 0.2, 3 / 4))


def test_each_draw_sorts_the_settings_for_itself():
    order, (low, median, high) = specification_curve(np.array([[0.3, 0.1], [0.2, 0.6], [0.6, 0.2]]))
    assert list(order) == [1, 0]
    assert list(low) == list(median) == list(high) == [0.2, 0.6]


@pytest.mark.parametrize(
    ("p_value", "draws", "close"),
    [(0.06, 249, True), (0.04, 249, True), (0.016, 249, False), (0.025, 39, False), (0.06, 9999, False)],
)
def test_a_p_value_is_borderline_if_the_draws_are_too_few_to_place_it(p_value, draws, close):
    assert is_borderline(p_value, draws) == close

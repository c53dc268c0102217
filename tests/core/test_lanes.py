import numba
import numpy as np

from covclust.core.kernels.lanes import WIDTH, load, log_magnitude, store
from covclust.core.kernels.log_star import CRUDE_ERROR, SINGLE_ERROR, crude_log_star_gap, log_star_gap
from covclust.core.measures.paper import log_star


@numba.njit
def logarithms(values, result):
    for first in range(0, len(values), WIDTH):
        store(result, (first,), log_magnitude(load(values, (first,))))


def test_the_logarithm_is_accurate_over_all_doubles():
    generator = np.random.default_rng(0)
    edges = [
        0,
        -0.0,
        1,
        -1,
        5e-324,
        2.0**-1022,
        np.finfo(float).max,
        0.5**0.5,
        2**0.5,
        1 - 2**-53,
        1 + 2**-52,
    ]
    spread = [2 ** generator.uniform(-1074, 1023, 5000), generator.uniform(-2, 2, 5000)]
    values = np.concatenate([edges, *spread])[:10_000]
    result = np.empty_like(values)
    logarithms(values, result)
    np.testing.assert_allclose(result, np.log(np.where(values == 0, 1, abs(values))), rtol=1e-15, atol=0)


@numba.njit
def gaps(x, y, shares, doubles, singles):
    for first in range(0, len(x), WIDTH):
        a, b, share = load(x, (first,)), load(y, (first,)), load(shares, (first,))
        store(doubles, (0, first), log_star_gap(a, b, share, True, doubles))
        store(doubles, (1, first), log_star_gap(a, b, share, False, doubles))
        store(singles, (0, first), log_star_gap(a, b, share, True, singles))
        store(singles, (1, first), crude_log_star_gap(a, b, share))


def test_each_gap_of_log_stars_is_within_its_stated_error():
    generator, count = np.random.default_rng(0), 20_000 * WIDTH
    x, y = 2 ** generator.uniform(-1, 1, (2, count)) * generator.choice([-1, 0, 1, 1], (2, count))
    x[::7], y[::7] = np.ldexp([x[::7], y[::7]], generator.integers(-1070, 960, (2, len(x[::7]))))
    shares, doubles, singles = (
        0.5 ** generator.integers(0, 2, count),
        np.empty((2, count)),
        np.empty((2, count), "f"),
    )
    gaps(x / shares, y / shares, shares, doubles, singles)
    signed, sizes = abs(log_star(x) - log_star(y)), abs(log_star(abs(x)) - log_star(abs(y)))
    rounding = 1e-15 * (1 + abs(log_star(x)) + abs(log_star(y)))
    assert (abs(abs(doubles) - [signed, sizes]) <= rounding).all()
    assert (abs(abs(singles) - signed) <= [[SINGLE_ERROR], [CRUDE_ERROR]] + 3 * 2.0**-24 * signed).all()

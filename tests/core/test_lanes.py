import numba
import numpy as np

from covclust.core.kernels.lanes import WIDTH, load, log_magnitude, store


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

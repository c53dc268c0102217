"""The experiments that ask why: the theorems' limit, the plateau and the controls."""

import numpy as np
import pytest
from scipy.linalg import toeplitz
from simulation.designs import simulated_tables

from covclust.config.simulation import Simulation
from covclust.core.algorithms.offline import algorithm_1
from covclust.core.algorithms.online import algorithm_2
from covclust.core.dissimilarity import pair_by_pair
from covclust.core.measures import paper, plain
from covclust.core.scores import misclassified_count
from covclust.simulation import monte_carlo
from covclust.simulation.plateau import variances_alone
from covclust.simulation.tables import summarise, tally
from covclust.simulation.wood_chan import fractional_noise

ALONE = {"repetitions": 1, "steps": 1, "paths_per_group": 1, "cases": ["periodic"]}
ALONE |= {"lengths": False, "windows": False, "stress": False}


@pytest.mark.parametrize("hurst", [0.1, 0.5, 0.9])
def test_fractional_noise_has_the_textbook_covariances(hurst):
    noise, lag = fractional_noise(hurst, 8, 8000, np.random.default_rng(0)), np.arange(8.0)
    expected = (abs(lag + 1) ** (2 * hurst) - 2 * lag ** (2 * hurst) + abs(lag - 1) ** (2 * hurst)) / 2
    np.testing.assert_allclose(noise @ noise.T / 8000, toeplitz(expected), atol=0.06)


def test_the_theorems_mistakes_are_those_of_the_papers_formulas():
    hursts, length = [0.2, 0.5, 0.8], 14
    settings = Simulation(theorem={"hurst": hursts[::-1], "lengths": [length], "paths_per_group": 3})
    for repetition in range(3):
        generator = monte_carlo.seeded(settings, "constant", repetition, 3, length)
        noise = np.hstack([fractional_noise(hurst, length, 3, generator) for hurst in hursts])
        order = generator.permutation(9)
        variants = {
            ("", "plain"): (plain.distance, order),
            ("", "paper"): (paper.distance, order),
            ("squared beta", "plain"): (plain.distance, order),
            ("windows of 10", "plain"): (lambda x, y: paper.localized(x, y, 10, d=plain.distance), order),
            ("without H = 0.5", "paper"): (paper.distance, order[order // 3 != 1]),
        }
        counted = tally(settings, "theorem", "constant", range(repetition, repetition + 1))
        assert len(counted) == 9
        for row in counted.itertuples():
            distance, rows = variants[row.variant, row.measure]
            d, k = pair_by_pair(noise[:, rows], distance), len(rows) // 3
            beta = "squared" if row.variant == "squared beta" else "unsquared"
            labels = (
                algorithm_1(d, k) if row.algorithm == "offline" else algorithm_2(d, k, None, beta, "paper")
            )
            groups = np.unique(rows // 3, return_inverse=True)[1]
            assert (row.paths, row.misclassified) == (len(rows), misclassified_count(labels, groups))


def test_the_plain_measure_converges_where_log_star_and_a_fixed_window_do_not():
    theorem = {"repetitions": 5, "hurst": [0.25, 0.5, 0.7], "lengths": [16, 8192]}
    tables = simulated_tables(Simulation(**ALONE, theorem=theorem))
    assert ",".join(tables["theorem"]) == "measure,length,algorithm,rate,se"
    rates = tables["theorem"].set_index(["algorithm", "measure", "length"])["rate"]["offline"]
    assert rates["plain", 8192] == 0 < 0.2 < min(rates["plain", 16], rates["paper", 8192])
    rates = tables["theorem_variants"].set_index(["algorithm", "length", "variant"])["rate"]["offline"][8192]
    assert rates["without H = 0.5"] == 0 < 0.2 < rates["windows of 10"]


def test_the_variances_alone_are_the_first_terms_of_the_papers_sum():
    x = np.random.default_rng(0).normal(size=(9, 3)) * [1, 2, 0.1]

    def first_terms(a, b):
        gaps = [np.log(np.mean(a[start:] ** 2) / np.mean(b[start:] ** 2)) for start in range(len(a))]
        return sum(paper.weight(1) * paper.weight(j) * abs(gap) for j, gap in enumerate(gaps, start=1))

    np.testing.assert_allclose(variances_alone(x), pair_by_pair(x, first_terms))
    # Up to 7 increments the paper's sum has no other terms.
    np.testing.assert_allclose(variances_alone(x[:7]), pair_by_pair(x[:7], paper.distance))


def test_the_plateau_goes_with_the_autocovariances():
    lengths = {"lengths": [400], "repetitions": 3, "paths_per_group": 8}
    tables = simulated_tables(Simulation(**ALONE | {"lengths": lengths}))
    assert ",".join(tables["plateau"]) == "case,length,variant,algorithm,rate,se"
    assert set(tables["lengths"]["measure"]) == {"paper", "matlab"}
    as_run = tables["lengths"].query("measure == 'paper' and algorithm == 'offline'")["rate"]
    assert tables["plateau"].set_index("variant")["rate"]["variances alone"] < 0.03 < 0.2 < as_run.min()


def test_without_log_star_is_the_plain_measure_on_the_simulations_own_paths():
    design = ALONE | {"repetitions": 2, "steps": 30, "paths_per_group": 4, "online_paths": 2}
    tables = simulated_tables(Simulation(**design, measures=["plain"], controls=True))
    control = tables["controls"].query("control == 'without log*' and row_order == 'shuffled'")
    assert list(control["t"].unique()) == list(range(2, 30, 3))
    assert len(control.merge(tables["simulation"])) == len(control) == 20


def test_identical_groups_stay_near_chance_and_favour_the_smaller_sample():
    settings = Simulation(steps=10, at=[10], growth=30, controls=True)
    rates = summarise([tally(settings, "controls", "periodic", range(8))])
    means = rates.pivot_table(index="control", columns="algorithm", values="rate")
    assert 0.55 < means["online"]["identical groups"] < means["offline"]["identical groups"] - 0.03


def test_a_config_that_does_not_mention_them_runs_neither():
    assert Simulation().experiments == ["simulation", "lengths", "stress", "windows"]
    on = Simulation(theorem=True, controls={"repetitions": 3})
    assert (on.repetitions_in("theorem"), on.repetitions_in("controls")) == (10, 3)
    assert on.read_by("simulation") == Simulation().read_by("simulation")
    assert Simulation(**on.model_dump(exclude_none=True)) == on
    for name in "theorem", "controls":
        assert name in Simulation(**on.read_by(name)).experiments

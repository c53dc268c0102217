import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

from covclust import simulate_mbm
from covclust.config.simulation import Simulation
from covclust.simulation.bayes import likeliest_groups
from covclust.simulation.covariance import covariance_root, mbm_covariance
from covclust.simulation.datasets import offline_lengths, online_lengths, seen_increments
from covclust.simulation.experiment import hurst_curves, run_repetitions, summarise

CELL = ["case", "t", "measure", "dataset", "algorithm"]
SMALL = {"steps": 12, "every": 6, "paths_per_group": 4, "online_paths": 2}


@pytest.mark.parametrize(("row_order", "cells"), [("shuffled", 60), ("grouped", 36)])
def test_rates_agree_with_the_independent_implementation(reference, row_order, cells):
    settings, repetitions = Simulation(at=[15, 35, 100], row_order=row_order), 12
    ours = summarise(run_repetitions(settings, case, range(repetitions)) for case in settings.cases)
    theirs = pd.read_csv(reference / "simulation.csv").query("order == @row_order")
    both = ours.merge(theirs, on=CELL, suffixes=("", "_theirs"))
    assert len(both) == cells
    # Their 60 repetitions estimate the spread better than our few. The file rounds it to 0.001.
    z = (both["rate"] - both["rate_theirs"]) / (
        both["se_theirs"].clip(lower=0.001) * np.sqrt(1 + 60 / repetitions)
    )
    assert z.abs().max() < 4
    assert (z**2).mean() < 2


@pytest.mark.parametrize("sampler", ["exact", "wood-chan"])
def test_batches_and_their_order_change_no_byte(sampler):
    settings = Simulation(**SMALL, sampler=sampler)
    whole = summarise([run_repetitions(settings, "periodic", range(5))])
    parts = summarise(
        run_repetitions(settings, "periodic", part, threads=2) for part in (range(3, 5), range(3))
    )
    assert parts.to_csv() == whole.to_csv()
    other = summarise([run_repetitions(Simulation(**SMALL, sampler=sampler, seed=1), "periodic", range(5))])
    assert other.to_csv() != whole.to_csv()


def test_the_summary_is_the_mean_and_its_standard_error():
    runs = run_repetitions(Simulation(**SMALL), "monotonic", range(4))
    rates = runs.assign(rate=runs["misclassified"] / runs["paths"]).groupby(CELL)["rate"]
    pd.testing.assert_frame_equal(summarise([runs]), rates.agg(rate="mean", se="sem").reset_index())
    assert summarise([runs.query("repetition == 0")])["se"].isna().all()


def test_the_datasets_are_the_papers():
    for t in range(1, 101):
        arrived = 6 + (t - 1) // 10
        expected = [3 * max(t - max(path - 6, 0), 0) + 5 if path <= arrived else 0 for path in range(1, 21)]
        assert online_lengths(Simulation(), t).tolist() == expected
    assert offline_lengths(Simulation(), 100).tolist() == [305] * 20


def test_a_path_is_seen_from_its_start():
    paths = np.array([[0.0, 0], [1, 2], [4, 8], [9, 18], [16, 32]])
    np.testing.assert_array_equal(seen_increments(paths, np.array([4, 3])), [[1, 2], [3, 6], [5, np.nan]])


def test_the_bayes_rule_maximises_the_normal_density():
    hursts = [np.linspace(0.5, end, 30) for end in (0.3, 0.5, 0.7)]
    paths = simulate_mbm(hursts[1], 50, seed=0)
    groups = likeliest_groups(paths, [covariance_root(hurst) for hurst in hursts])
    for seen in (4, 30):
        densities = [
            multivariate_normal(cov=mbm_covariance(h)[:seen, :seen]).logpdf(paths[:seen].T) for h in hursts
        ]
        assert np.array_equal(groups[seen - 1], np.argmax(densities, axis=0))


def test_paths_too_long_for_the_bayes_rule_are_still_clustered():
    settings = Simulation(
        sampler="wood-chan", steps=1, growth=6000, h=[-0.2, 0.2], paths_per_group=2, measures=["matlab"]
    )
    runs = run_repetitions(settings, "monotonic", range(1))
    assert runs["algorithm"].tolist() == ["offline", "medoids", "online"]
    assert not runs["misclassified"].any()


def test_hurst_curves_follow_the_newest_value():
    curves = hurst_curves(Simulation()).set_index(["case", "h", "t"])["hurst"]
    assert len(curves) == 2 * 5 * 100
    assert curves["monotonic", -0.4, 100] == pytest.approx(0.1)
    assert curves["periodic", 0.2, 10] == pytest.approx(0.5 + 0.2 * np.sin(np.pi * 35 / 305))

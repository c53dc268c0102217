import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

from covclust import simulate_mbm
from covclust.config.simulation import Simulation
from covclust.core.dissimilarity import dissimilarity_matrix
from covclust.simulation import experiment
from covclust.simulation.bayes import likeliest_groups
from covclust.simulation.covariance import covariance_root, mbm_covariance
from covclust.simulation.datasets import lengths_seen, seen_increments
from covclust.simulation.tables import hurst_curves, result_tables, summarise, tally

CELL = ["case", "t", "measure", "dataset", "algorithm"]
SMALL = {"steps": 12, "every": 6, "paths_per_group": 4, "online_paths": 2}


def tables(repetitions, **design):
    settings = Simulation(**design)
    tallies = [tally(settings, "simulation", case, range(repetitions)) for case in settings.cases]
    return result_tables(settings, {"simulation": tallies})


@pytest.mark.parametrize(("row_order", "cells"), [("shuffled", 60), ("grouped", 36)])
def test_rates_agree_with_the_independent_implementation(reference, row_order, cells):
    ours = tables(12, at=[15, 35, 100], row_order=row_order)["simulation"]
    theirs = pd.read_csv(reference / "simulation.csv").query("order == @row_order")
    both = ours.merge(theirs, on=CELL, suffixes=("", "_theirs"))
    assert len(both) == cells
    # Their 60 repetitions estimate the spread better than our 12. The file rounds it to 0.001.
    z = (both["rate"] - both["rate_theirs"]) / (both["se_theirs"].clip(lower=0.001) * np.sqrt(1 + 60 / 12))
    assert z.abs().max() < 4
    assert (z**2).mean() < 2


def test_a_seed_gives_the_rates_of_the_first_release(reference):
    design = {"steps": 12, "arrival_every": 2, "online_paths": 2, "paths_per_group": 5, "cases": ["periodic"]}
    released = (reference / "released_simulation.csv").read_text()
    assert tables(2, **design)["simulation"].to_csv(index=False) == released


@pytest.mark.parametrize("row_order", ["shuffled", "grouped"])
def test_the_readings_do_not_depend_on_the_configured_one(row_order):
    readings = tables(2, **SMALL, measures=["volatility"])["readings"]
    configured = tables(2, **SMALL, measures=["paper", "matlab"], row_order=row_order)
    pd.testing.assert_frame_equal(configured["readings"], readings)
    assert list(readings) == ["case", "t", "measure", "row_order", "dataset", "algorithm", "rate", "se"]
    assert len(readings) == 2 * 2 * 2 * 2 * 3
    one = readings[readings["row_order"] == row_order].drop(columns="row_order")
    assert one.to_numpy().tolist() == configured["simulation"].query("measure != 'bayes'").to_numpy().tolist()


@pytest.mark.parametrize(
    ("measure", "design"),
    [
        *[(measure, {}) for measure in ("paper", "matlab", "log-euclidean")],
        ("paper", {"at": [1, 2, 3, 9, 12]}),
        ("log-euclidean", {"at": [1, 4, 5, 12], "log_euclidean_window": 7}),
        ("log-euclidean", {"log_euclidean_window": 2}),
    ],
)
@pytest.mark.parametrize("most_kept", [0, 1000, 10**6])
def test_matrices_taken_from_earlier_steps_equal_fresh_ones(monkeypatch, measure, design, most_kept):
    monkeypatch.setattr(experiment, "_MOST_KEPT", most_kept)
    settings = Simulation(steps=12, paths_per_group=4, online_paths=1, arrival_every=2, **design)
    paths = np.random.default_rng(0).standard_normal((settings.length, 20))
    window = settings.log_euclidean_window if measure == "log-euclidean" else None
    steps = list(experiment.growing_matrices(settings, paths, measure))
    assert len(steps) == 2 * len(settings.times)
    for _, _, lengths, d in steps:
        fresh = dissimilarity_matrix(seen_increments(paths, lengths), measure, window=window)
        np.testing.assert_allclose(d, fresh, rtol=0, atol=1e-9 * fresh.mean())


def test_a_measure_has_no_rate_until_the_paths_are_long_enough():
    rates = tables(1, **SMALL | {"steps": 40, "every": 1, "at": [1, 40]}, measures=["hurst"])["simulation"]
    assert set(rates["measure"]) == {"hurst", "bayes"}
    assert rates.query("measure == 'hurst'")["t"].tolist() == [40] * 6


@pytest.mark.parametrize("sampler", ["exact", "wood-chan"])
@pytest.mark.parametrize("name", ["simulation", "lengths", "stress", "windows"])
def test_batches_and_their_order_change_no_byte(sampler, name):
    design = SMALL | {"sampler": sampler, "lengths": {"lengths": [30]}, "stress": {"lengths": [60]}}

    def summary(*batches, seed=0):
        settings = Simulation(**design, seed=seed)
        return summarise(tally(settings, name, "periodic", batch) for batch in batches).to_csv()

    assert summary(range(2, 3), range(2)) == summary(range(3)) != summary(range(3), seed=1)


def test_the_summary_is_the_mean_and_its_standard_error():
    settings = Simulation(**SMALL)
    scores = experiment.scores(settings, "monotonic", range(4))
    runs = pd.DataFrame(scores, columns=[*experiment.KEYS, "paths", "wrong"])
    rates = runs.assign(rate=runs["wrong"] / runs["paths"]).groupby(experiment.KEYS)["rate"]
    summary = summarise([tally(settings, "simulation", "monotonic", range(4))]).drop(columns="case")
    pd.testing.assert_frame_equal(summary, rates.agg(rate="mean", se="sem").reset_index())
    assert summarise([tally(settings, "simulation", "monotonic", range(1))])["se"].isna().all()


def test_the_datasets_are_the_papers():
    for t in range(1, 101):
        arrived = 6 + (t - 1) // 10
        expected = [3 * max(t - max(path - 6, 0), 0) + 5 if path <= arrived else 0 for path in range(1, 21)]
        assert lengths_seen(Simulation(), t, 20)["online"].tolist() == expected * 5
    assert lengths_seen(Simulation(), 100, 20)["offline"].tolist() == [305] * 100


def test_a_path_is_seen_from_its_start():
    paths = np.array([[0.0, 7, 0], [1, 7, 2], [4, 7, 8], [9, 7, 18], [16, 7, 32]])
    np.testing.assert_array_equal(seen_increments(paths, np.array([4, 0, 3])), [[1, 2], [3, 6], [5, np.nan]])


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
    design = {"steps": 1, "growth": 6000, "h": [-0.2, 0.2], "paths_per_group": 2, "cases": ["monotonic"]}
    rates = tables(1, **design, sampler="wood-chan", measures=["matlab"])["simulation"]
    assert rates["algorithm"].tolist() == ["medoids", "offline", "online"]
    assert not rates["rate"].any()


def test_hurst_curves_follow_the_newest_value():
    curves = hurst_curves(Simulation()).set_index(["case", "h", "t"])["hurst"]
    assert len(curves) == 2 * 5 * 100
    assert curves["monotonic", -0.4, 100] == pytest.approx(0.1)
    assert curves["periodic", 0.2, 10] == pytest.approx(0.5 + 0.2 * np.sin(np.pi * 35 / 305))

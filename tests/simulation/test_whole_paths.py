"""The experiments on fresh paths: longer ones, short windows, and the stress test."""

import numpy as np
import pytest
from simulation.designs import simulated_tables

from covclust.config.simulation import Simulation
from covclust.core.algorithms.offline import algorithm_1
from covclust.core.algorithms.online import algorithm_2
from covclust.core.dissimilarity import pair_by_pair
from covclust.core.measures.paper import localized
from covclust.core.scores import misclassified_count
from covclust.simulation.lengths import last_steps
from covclust.simulation.tables import summarise, tally

TINY = {"repetitions": 1, "steps": 2, "paths_per_group": 2, "h": [-0.3, 0.3], "cases": ["periodic"]}


def test_the_stress_test_takes_away_what_only_hurst_does_not_need():
    stress = {"lengths": [600], "measures": ["log-euclidean", "hurst"], "algorithms": ["medoids", "ward"]}
    settings = Simulation(h=[-0.3, 0.3], stress=stress)
    table = summarise([tally(settings, "stress", "periodic", range(3))])
    assert list(table) == ["case", "condition", "length", "measure", "algorithm", "rate", "se"]
    assert len(table) == 4 * 2 * 2
    blinded = (table["measure"] == "log-euclidean") & (table["condition"] != "clean")
    assert table["rate"][blinded].min() > 0.15
    assert table["rate"][~blinded].max() < 0.05


def test_at_the_papers_length_the_longer_paths_repeat_its_last_step():
    settings = Simulation(at=[100], lengths={"lengths": [305]})
    fresh, last = (
        summarise([tally(settings, name, "monotonic", range(8))]) for name in ("lengths", "simulation")
    )
    both = fresh.merge(last, on=["measure", "row_order", "dataset", "algorithm"])
    assert len(both) == len(fresh) - 2 == 12  # The other two rows go to plateau.csv.
    assert (both["rate_x"] != both["rate_y"]).any()
    assert (abs(both["rate_x"] - both["rate_y"]) <= 3 * (both["se_x"] + both["se_y"])).all()


def test_short_windows_find_the_groups_that_one_window_misses_but_only_by_their_size():
    design = {"at": [100], "repetitions": 3, "paths_per_group": 10, "cases": ["periodic"], "stress": False}
    tables = simulated_tables(Simulation(**design, lengths={"lengths": [305]}, windows={"lengths": [305]}))
    table = tables["windows"]
    assert ",".join(table) == "case,condition,length,window,dataset,algorithm,beta,rate,se"
    rates = (
        table.fillna({"window": 304})
        .set_index(["condition", "window", "algorithm", "beta"])["rate"]
        .sort_index()
    )
    assert rates["clean", 5, "offline", ""] < 0.05 < 0.2 < rates["clean", 304, "offline", ""]
    assert rates["clean", 10, "online", "equal"] < 0.05 < rates["clean", 10, "online", "unsquared"]
    assert set(rates["scale"].index.unique("window")) == {10, 304}
    assert rates["scale"].min() > 0.45
    # One window is the experiment on longer paths over again, on the same paths.
    one = table[table["window"].isna()].query("condition == 'clean' and beta != 'equal'")
    assert list(one["rate"]) == list(
        tables["lengths"].query("measure == 'paper' and row_order == 'shuffled'")["rate"]
    )


def test_a_windows_mistakes_are_those_of_the_papers_formulas():
    windows = {"lengths": [14], "windows": [3], "paths_per_group": 3}
    settings = Simulation(steps=3, online_paths=3, beta="squared", windows=windows)
    ((paths, _, orders, _),) = last_steps(settings, "windows", "monotonic", range(1))
    order = orders["shuffled"]
    d = pair_by_pair(np.diff(paths[:, order], axis=0), lambda x, y: localized(x, y, 3))
    labels = {"": algorithm_1(d, 5)} | {
        beta: algorithm_2(d, 5, None, beta, "paper") for beta in ("squared", "equal")
    }
    counted = tally(settings, "windows", "monotonic", range(1))
    counted = counted.query("condition == 'clean' and window == 3 and algorithm != 'medoids'")
    assert dict(zip(counted["beta"], counted["misclassified"], strict=True)) == {
        beta: misclassified_count(found, order // 3) for beta, found in labels.items()
    }


def test_a_small_design_has_every_table():
    tables = simulated_tables(Simulation(**TINY))
    assert set(tables["lengths"]["length"]) == {11, 36}
    assert len(tables["lengths"]) == 2 * 12
    # 11 values have 10 increments, so a window of 10 or 23 would be the one window again.
    assert tables["windows"].groupby("length")["window"].max().to_dict() == {11: 5, 36: 23}
    assert len(tables["stress"]) == 4 * 2 * 5 * 2
    assert set(tables["stress"]["length"]) == {305, 1000}


def test_h_may_touch_1_between_the_simulations_times():
    settings = Simulation(**TINY | {"h": [0, 0.5]}, stress={"lengths": [100], "measures": ["paper"]})
    assert simulated_tables(settings)["stress"]["rate"].between(0, 0.5).sum() == 4 * 2


@pytest.mark.parametrize(("measures", "rows"), [(["hurst"], 0), (["hurst", "paper"], 8)])
def test_paths_too_short_for_a_measure_give_it_no_rate(measures, rows):
    table = simulated_tables(Simulation(**TINY, stress={"lengths": [8], "measures": measures}))["stress"]
    assert table["measure"].tolist() == ["paper"] * rows
    assert list(table)[-2:] == ["rate", "se"]


def test_the_further_experiments_can_be_switched_off():
    tables = simulated_tables(Simulation(**TINY, stress=False, windows=False, lengths={"repetitions": 0}))
    assert set(tables) == {"simulation", "readings", "hurst"}

"""The experiments on fresh paths: longer ones, and the stress test."""

import pytest

from covclust.config.simulation import Simulation
from covclust.simulation.tables import simulated_tables, summarise, tally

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
    assert len(both) == len(fresh) == 12
    assert (both["rate_x"] != both["rate_y"]).any()
    assert (abs(both["rate_x"] - both["rate_y"]) <= 3 * (both["se_x"] + both["se_y"])).all()


def test_a_small_design_has_every_table():
    tables = simulated_tables(Simulation(**TINY))
    assert set(tables["lengths"]["length"]) == {11, 36}
    assert len(tables["lengths"]) == 2 * 12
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
    tables = simulated_tables(Simulation(**TINY, stress=False, lengths={"repetitions": 0}))
    assert set(tables) == {"simulation", "readings", "hurst"}

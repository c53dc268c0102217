from types import SimpleNamespace

import pandas as pd
import pytest
from simulation.designs import simulated_tables

from covclust.config.simulation import Simulation
from covclust.report.figures import measures, simulation, stress, theorem, windows
from covclust.report.results import Results, where

TINY = {"repetitions": 1, "steps": 2, "paths_per_group": 3, "cases": ["periodic"], "lengths": False}


def results(**design):
    return Results(SimpleNamespace(synthetic=False), simulated_tables(Simulation(**TINY, **design)), None)


def test_the_stress_figure_marks_each_rate_in_its_measures_row():
    design = {"lengths": [10, 60], "conditions": ["scale"], "measures": ["hurst", "paper"]}
    given = results(stress=design, windows={"lengths": [60]})
    (axes,) = stress.draw(given).axes
    rows = [label.get_text() for label in axes.get_yticklabels()]
    marks = [line for line in axes.lines if line.get_linestyle() == "None"]
    drawn = [(rows[round(place)], rate) for line in marks for rate, place in line.get_xydata()]
    short = where(given["windows"], condition="scale", window=10, dataset="offline")
    expected = pd.concat([given["stress"], short.assign(measure="paper, windows of 10")])
    assert sorted(drawn) == sorted(zip(expected["measure"], expected["rate"], strict=True))
    assert len(drawn) == 6 + 2  # 10 values are too few for hurst.


def test_the_windows_figure_has_a_bar_for_each_window_and_length():
    given = results(stress=False, windows={"lengths": [40, 80], "windows": [5, 10]})
    rates = (
        given["windows"]
        .fillna({"window": 0})
        .set_index(["condition", "algorithm", "beta", "length", "window"])
    )
    panels = {
        "Algorithm 1": ("clean", "offline", ""),
        "Algorithm 2, default β": ("clean", "online", "unsquared"),
        "Algorithm 2, equal β": ("clean", "online", "equal"),
        "Algorithm 1, rescaled": ("scale", "offline", ""),
    }
    for axes in windows.draw(given).axes:
        sizes = [int(label.get_text().replace("All", "0")) for label in axes.get_xticklabels()]
        cell = panels.pop(axes.get_title() or axes.get_title("left"))
        assert sizes == ([0, 10, 5] if "clean" in cell else [0, 10])
        heights = [bar.get_height() for bar in axes.patches]
        assert heights == [rates["rate"][*cell, length, size] for length in (40, 80) for size in sizes]
    assert not panels


def test_the_measures_figure_marks_short_windows_under_the_simulations_own_beta():
    given = results(stress=False, windows={"lengths": [40, 80], "windows": [5, 10], "repetitions": 3})
    online = measures.draw(given).axes[1]
    marked = [line.get_ydata()[0] for line in online.lines if "windows" in line.get_label()]
    rates = where(given["windows"], condition="clean", length=40, beta="unsquared").dropna(subset="window")
    assert marked == list(rates["rate"])


@pytest.mark.parametrize("draw", [measures.draw, stress.draw, windows.draw])
@pytest.mark.parametrize("lengths", [[5], [5, 12]])
def test_paths_too_short_for_a_short_window_still_give_a_figure(draw, lengths):
    design = {"lengths": [8], "measures": ["paper"], "conditions": ["scale"]}
    figure = draw(results(beta="equal", stress=design, windows={"lengths": lengths}))
    figure.draw_without_rendering()
    assert "nan" not in [text.get_text() for axes in figure.axes for text in axes.texts]


@pytest.mark.parametrize(
    "draw", [measures.draw, stress.draw, lambda given: simulation.draw(given, "periodic")]
)
def test_paths_too_short_for_every_measure_still_give_a_figure(draw):
    figure = draw(results(measures=["hurst"], stress={"lengths": [8], "measures": ["hurst"]}))
    figure.draw_without_rendering()
    assert figure.axes


def test_the_theorem_figure_has_a_line_for_each_form_of_the_measure():
    tiny = TINY | {"lengths": {"lengths": [20, 60]}, "windows": {"lengths": [20], "windows": [5]}}
    tables = simulated_tables(Simulation(**tiny, stress=False, theorem={"lengths": [30, 90]}))
    left, right = theorem.draw(Results(SimpleNamespace(synthetic=False), tables, None)).axes
    expected = [
        (left, "plain, as proved", "theorem", "measure == 'plain'"),
        (left, "log*, as run", "theorem", "measure == 'paper'"),
        (left, "plain, windows of 10", "theorem_variants", "variant == 'windows of 10'"),
        (left, "log*, without H = 0.5", "theorem_variants", "variant == 'without H = 0.5'"),
        (right, "log*, as run", "lengths", "measure == 'paper' and row_order == 'shuffled'"),
        (right, "log*, variances alone", "plateau", "variant == 'variances alone'"),
        (right, "log*, short windows", "windows", "window.notna() and condition == 'clean'"),
        (right, "short windows, rescaled paths", "windows", "window.notna() and condition == 'scale'"),
    ]
    assert len(left.lines) + len(right.lines) == len(expected)
    for axes, label, table, query in expected:
        (line,) = (line for line in axes.lines if line.get_label().split() == label.split())
        rows = tables[table].query(f"{query} and algorithm == 'offline'")
        assert line.get_xydata().tolist() == rows[["length", "rate"]].to_numpy().tolist()

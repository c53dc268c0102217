from types import SimpleNamespace

import pytest

from covclust.config.simulation import Simulation
from covclust.report.figures import measures, simulation, stress
from covclust.report.results import Results
from covclust.simulation.tables import simulated_tables

TINY = {"repetitions": 1, "steps": 2, "paths_per_group": 3, "cases": ["periodic"], "lengths": False}


def results(**design):
    return Results(SimpleNamespace(synthetic=False), simulated_tables(Simulation(**TINY, **design)), None)


def test_the_stress_figure_marks_each_rate_in_its_measures_row():
    given = results(stress={"lengths": [10, 60], "conditions": ["scale"], "measures": ["hurst", "paper"]})
    (axes,) = stress.draw(given).axes
    rows = [label.get_text() for label in axes.get_yticklabels()]
    marks = [line for line in axes.lines if line.get_linestyle() == "None"]
    drawn = [(rows[round(place)], rate) for line in marks for rate, place in line.get_xydata()]
    assert sorted(drawn) == sorted(zip(given["stress"]["measure"], given["stress"]["rate"], strict=True))
    assert len(drawn) == 6  # 10 values are too few for hurst.


@pytest.mark.parametrize(
    "draw", [measures.draw, stress.draw, lambda given: simulation.draw(given, "periodic")]
)
def test_paths_too_short_for_every_measure_still_give_a_figure(draw):
    figure = draw(results(measures=["hurst"], stress={"lengths": [8], "measures": ["hurst"]}))
    figure.draw_without_rendering()
    assert figure.axes

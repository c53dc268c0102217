import pytest
from pydantic import ValidationError

from covclust.config.simulation import Simulation


def test_users_define_their_own_h_functions():
    cases = {
        "periodic": None,
        "tent": {"points": [0, 1, 0], "base": 0.45},
        "waves": {"shape": "sine", "half_waves": 2},
    }
    settings = Simulation(cases=cases)
    assert list(settings.cases) == ["periodic", "tent", "waves"]
    assert settings.cases["tent"].along_path(0.2, 4) == pytest.approx([0.55, 0.65, 0.55, 0.45])
    assert settings.cases["waves"].along_path(0.2, 4) == pytest.approx([0.7, 0.5, 0.3, 0.5])
    assert Simulation.model_validate_json(settings.model_dump_json()) == settings


def test_the_papers_cases_are_picked_by_name():
    assert Simulation(cases=["periodic"]).cases == {"periodic": Simulation().cases["periodic"]}


@pytest.mark.parametrize(
    ("given", "times"),
    [({"steps": 3}, [1, 2, 3]), ({"every": 40}, [40, 80, 100]), ({"at": [35, 5, 35]}, [5, 35])],
)
def test_times(given, times):
    assert Simulation(**given).times == times


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"cases": ["periodc"]}, "Did you mean 'periodic'"),
        ({"cases": {"a/b": {"shape": "sine"}}}, "should match pattern"),
        ({"cases": {"mine": {"base": 0.4}}}, "give either `shape`"),
        ({"cases": {"mine": {"shape": "linear", "half_waves": 3}}}, "needs `shape: sine`"),
        ({"h": [0, 0.5]}, "case 'monotonic' with h = 0.5, H reaches 1"),
        ({"h": [0.1, 0.1]}, "listed twice"),
        ({"at": [101]}, "from 1 to `steps`"),
        ({"at": [5], "every": 2}, "not both"),
        ({"growth": 100}, "sampler: wood-chan"),
    ],
)
def test_a_design_that_cannot_run_is_refused(given, message):
    with pytest.raises(ValidationError, match=message):
        Simulation(**given)

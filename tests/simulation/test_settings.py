import pytest
from pydantic import ValidationError

from covclust.config.simulation import Simulation

LONG = {"sampler": "wood-chan"}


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
        ({"stress": {"measures": ["hurst", "hurst"]}}, "listed twice"),
        ({"stress": {"condition": ["clean"]}}, "Did you mean 'conditions'"),
        ({"measures": []}, "list at least one"),
        ({"repetitions": 10**9}, "less than or equal to 100000"),
        ({"steps": 10**7, **LONG}, "less than or equal to 100000"),
        ({"paths_per_group": 10**7}, "less than or equal to 5000"),
        ({"online_paths": 10**30}, "less than or equal to"),
        ({"h": [i / 10**6 for i in range(10**5)]}, "at most 100 items"),
        ({"cases": {f"c{i}": {"shape": "sine"} for i in range(101)}}, "at most 100 items"),
        ({"paths_per_group": 2000}, "10,000 paths, and the limit is 5,000"),
        ({"growth": 10**6, **LONG}, "values in a path, and the limit"),
        ({"growth": 5000, "at": [1], **LONG}, "values in all paths"),
        ({"growth": 9000, "at": [1], "paths_per_group": 1, **LONG}, "values of H"),
        ({"growth": 49, "h": [i / 100 for i in range(20)], **LONG}, "covariances"),
        ({"repetitions": 50_000, "batch": 1}, "100,000 jobs"),
        ({"repetitions": 100_000, "batch": 100, "steps": 200, "growth": 1}, "datasets to cluster"),
        ({"steps": 20_000, **LONG}, "comparisons"),
        ({"lengths": {"lengths": [10**7]}}, "less than or equal to"),
        ({"windows": {"windows": [1]}}, "greater than or equal to 2"),
        ({"windows": {"lengths": [10**5], "windows": [10**4]}}, "`windows` has .* comparisons"),
        ({"stress": {"paths_per_group": 2000}}, "`stress` has 10,000 paths"),
        ({"stress": {"repetitions": 10**5, "lengths": [10**5]}}, "`stress` has .* comparisons"),
    ],
)
def test_a_design_that_cannot_run_is_refused(given, message):
    with pytest.raises(ValidationError, match=message):
        Simulation(**given)


@pytest.mark.parametrize(
    "given",
    [
        {"repetitions": 10_000},
        {"paths_per_group": 1000, "repetitions": 10},
        {"growth": 49},
        {"growth": 1000, "every": 10, **LONG},
        {"h": [i / 250 for i in range(100)]},
    ],
)
def test_large_designs_are_accepted_and_the_other_experiments_stay_small(given):
    settings = Simulation(**given)
    for name in ("lengths", "stress", "windows"):
        assert settings.batches(name) == [range(10)]
        assert settings.group_size_in(name) * len(settings.h) <= 200
        assert max(settings.lengths_in(name)) <= 3000


def test_a_job_reads_only_its_own_experiments_settings():
    one, other = Simulation(), Simulation(repetitions=70, batch=2, stress={"alpha": 1.2, "repetitions": 3})
    assert one.read_by("simulation") == other.read_by("simulation")
    assert one.read_by("simulation") == Simulation(windows=False).read_by("simulation")
    assert Simulation(**other.read_by("windows")).lengths_in("windows") == [305, 1000]
    assert one.read_by("lengths") == other.read_by("lengths")
    assert Simulation(**one.read_by("lengths")).lengths_in("lengths") == [305, 1000, 3000]
    assert Simulation(**other.read_by("stress")).stress == Simulation(stress={"alpha": 1.2}).stress

"""Small `simulation` sections from the whole schema, and their tables without the workflow."""

from typing import get_args

from hypothesis import strategies as st

from covclust.core.choices import Algorithm, Beta, Condition, Sampler
from covclust.core.measures import MEASURES
from covclust.simulation.tables import result_tables, tally


def simulated_tables(settings):
    tallies = {
        name: [
            tally(settings, name, case, range(settings.repetitions_in(name)))
            for case in settings.cases_in(name)
        ]
        for name in settings.experiments
    }
    return result_tables(settings, tallies)


def some(values, most=3, least=1):
    values = values if isinstance(values, st.SearchStrategy) else st.sampled_from(list(values))
    return st.lists(values, min_size=least, max_size=most, unique=True)


def experiment(needed, **optional):
    """Off, or on. The `needed` keys are those whose defaults would be slow."""
    on = st.fixed_dictionaries(needed, optional={"repetitions": st.integers(0, 2)} | optional)
    return st.one_of(on, st.just(False))


SIZE = st.integers(1, 3)
LENGTHS = some([4, 5, 9, 12, 40, 130])
OWN_CASES = {
    "periodic": None,
    "tent": {"points": [0, 1, 0], "base": 0.45},
    "flat": {"points": [0, 0]},
    "waves": {"shape": "sine", "half_waves": 3},
    "monotonic": {"shape": "linear", "base": 0.55},
}
NEEDED = {"repetitions": st.integers(1, 2), "steps": st.integers(1, 4), "paths_per_group": SIZE}
NEEDED["stress"] = experiment(
    {"lengths": LENGTHS},
    paths_per_group=SIZE,
    conditions=some(get_args(Condition)),
    measures=some(MEASURES),
    algorithms=some(get_args(Algorithm)),
    alpha=st.sampled_from([1.1, 2]),
)
OPTIONAL = {
    "seed": st.integers(0, 9),
    "batch": st.integers(1, 3),
    "cases": some(["monotonic", "periodic"])
    | some(OWN_CASES, 2).map(lambda names: {name: OWN_CASES[name] for name in names}),
    "h": some([-0.4, -0.1, 0, 0.01, 0.3], 4, least=2),
    "initial_length": st.sampled_from([3, 8, 100]),
    "growth": st.sampled_from([1, 10]),
    "online_paths": SIZE,
    "arrival_every": SIZE,
    "sampler": st.sampled_from(get_args(Sampler)),
    "measures": some(MEASURES),
    "log_euclidean_window": st.sampled_from([2, 5, 1000]),
    "row_order": st.sampled_from(["shuffled", "grouped"]),
    "beta": st.sampled_from(get_args(Beta)),
    "lengths": st.just(True) | experiment({}, lengths=LENGTHS, paths_per_group=SIZE),
    "windows": st.just(True)
    | experiment({}, lengths=LENGTHS, paths_per_group=SIZE, windows=some([2, 5, 20, 1000])),
    "controls": st.just(True) | experiment({}),
    "theorem": experiment(
        {"lengths": LENGTHS}, paths_per_group=SIZE, hurst=some([0.01, 0.3, 0.5, 0.99], 4, least=2)
    ),
}
STEPS_CHOSEN = ["every", "at"]  # One or the other.


@st.composite
def designs(draw):
    """A valid `simulation` section, as a config file would give it, that runs in a fraction of a second."""
    design = draw(st.fixed_dictionaries(NEEDED, optional=OPTIONAL))
    steps = st.integers(1, design["steps"])
    design |= draw(
        st.fixed_dictionaries({}, optional={"every": SIZE}) | st.fixed_dictionaries({"at": some(steps)})
    )
    return design

"""The `simulation` section. Its defaults are the design of the paper's section 5."""

from collections import Counter
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, Field, field_validator, model_validator

from covclust.config.cases import PAPER_CASES, CaseName, HurstFunction
from covclust.core.choices import (
    LOG_EUCLIDEAN_WINDOW,
    LONGEST_EXACT_PATH,
    Algorithm,
    Beta,
    Condition,
    Sampler,
)
from covclust.core.errors import suggestion
from covclust.core.measures import Measure
from covclust.section import Section

Experiment = Literal["simulation", "lengths", "stress", "windows", "controls", "theorem"]

#: The measures that are a reading of the paper: its text's and its authors' code's.
READINGS: tuple[Measure, ...] = ("paper", "matlab")

#: What the further experiments change, as their tables name it.
VARIANCES_ALONE, NO_WHITE_NOISE = "variances alone", "without H = 0.5"
FIXED_WINDOW, SQUARED_BETA = "windows of 10", "squared beta"
NO_LOG, IDENTICAL_GROUPS = "without log*", "identical groups"

#: Stands for one window of all increments while scores are added up, since a key cannot be missing.
ONE_WINDOW = 0

#: The `controls` cluster at no more than this many of the simulation's steps.
_CONTROL_STEPS = 10

_MOST_REPETITIONS, _MOST_STEPS, _MOST_PATHS, _LONGEST_PATH = 100_000, 100_000, 5_000, 1_000_000
#: In all the groups' covariance matrices together.
_MOST_COVARIANCES = 200_000_000


def _some_and_distinct(values: tuple[Any, ...]) -> tuple[Any, ...]:
    if not values:
        raise ValueError("list at least one")
    for value, count in Counter(values).items():
        if count > 1:
            raise ValueError(f"{value!r} is listed twice")
    return values


_Distinct = AfterValidator(_some_and_distinct)
_Lengths = Annotated[tuple[Annotated[int, Field(ge=4, le=100_000)], ...], _Distinct]


class Further(Section):
    """An experiment of ours, with the simulation's seed."""

    repetitions: int | None = Field(
        None, ge=0, le=_MOST_REPETITIONS, description="By default the simulation's, up to 10. 0 skips it."
    )


class _WholePaths(Further):
    """An experiment on fresh paths of several lengths, with the simulation's cases and groups."""

    paths_per_group: int | None = Field(
        None, ge=1, le=_MOST_PATHS, description="By default the simulation's, up to 100 paths in all."
    )


class Lengths(_WholePaths):
    """Do the paper's rates fall towards 0 on longer paths?"""

    lengths: _Lengths | None = Field(
        None,
        max_length=100,
        description="Values in a path. By default 305, 1,000 and, in `lengths` with 10 repetitions or more, "
        "3,000; less in proportion if the simulation's paths have fewer than 305.",
    )


class Windows(Lengths):
    """Do they fall towards 0 with short windows, which the paper defines and allows?"""

    windows: Annotated[tuple[Annotated[int, Field(ge=2, le=100_000)], ...], _Distinct] = Field(
        (5, 10, LOG_EUCLIDEAN_WINDOW), max_length=10, description="Increments in a window: the paper's K + 1."
    )


class Stress(_WholePaths):
    """Which measures still find the groups when a path's size no longer gives its group away?"""

    lengths: _Lengths = Field((305, 1000), max_length=100, description="Values in a path.")
    conditions: Annotated[tuple[Condition, ...], _Distinct] = Field(
        get_args(Condition), description="What is done to the paths."
    )
    measures: Annotated[tuple[Measure, ...], _Distinct] = Field(
        ("paper", "matlab", "log-euclidean", "volatility", "hurst"),
        description="The dissimilarities to compare.",
    )
    algorithms: Annotated[tuple[Algorithm, ...], _Distinct] = Field(
        ("offline", "medoids"), description="Each clusters the offline dataset."
    )
    alpha: float = Field(1.5, gt=1, le=2, description="The tails' index under `stable`.")


class Theorem(Further):
    """Do the algorithms find the groups in the limit of the paper's Theorems 2 and 3?"""

    paths_per_group: int = Field(4, ge=1, le=_MOST_PATHS, description="Paths in each group.")
    lengths: Annotated[tuple[Annotated[int, Field(ge=4, le=_LONGEST_PATH)], ...], _Distinct] = Field(
        (1024, 16384, 65536), max_length=100, description="Increments in a path."
    )
    hurst: Annotated[tuple[Annotated[float, Field(gt=0, lt=1)], ...], _Distinct] = Field(
        (0.3, 0.4, 0.5, 0.6, 0.7), min_length=2, max_length=100, description="Each group's constant H."
    )


class Simulation(Section):
    """Cluster simulated paths of multifractional Brownian motion as they grow."""

    repetitions: int = Field(
        100, ge=1, le=_MOST_REPETITIONS, description="Independent repetitions of each case."
    )
    seed: int = Field(
        0, ge=0, description="With the case's name and the repetition's number, fixes its paths."
    )
    batch: int = Field(10, ge=1, description="Repetitions in one job. The results do not depend on it.")
    cases: dict[CaseName, HurstFunction] = Field(
        PAPER_CASES,
        min_length=1,
        max_length=100,
        description="H functions by name, or a list from: monotonic, periodic.",
    )
    h: Annotated[tuple[float, ...], _Distinct] = Field(
        (-0.4, -0.2, 0.0, 0.2, 0.4), min_length=2, max_length=100, description="One value a group."
    )
    paths_per_group: int = Field(
        20, ge=1, le=_MOST_PATHS, description="Paths in each group of the offline dataset."
    )
    steps: int = Field(100, ge=1, le=_MOST_STEPS, description="Time runs over t = 1..steps.")
    every: int = Field(1, ge=1, description="Cluster only at multiples of this t, and at the last step.")
    at: tuple[int, ...] | None = Field(None, min_length=1, description="In place of `every`: a list of t.")
    initial_length: int = Field(5, ge=3, le=_LONGEST_PATH, description="Values in a path at t = 0.")
    growth: int = Field(3, ge=1, le=_LONGEST_PATH, description="Values that a path gains at each step.")
    online_paths: int = Field(
        6, ge=1, le=1_000_000, description="Paths in each group of the online dataset at t = 1."
    )
    arrival_every: int = Field(10, ge=1, description="Steps until each online group gains another path.")
    sampler: Sampler = Field(
        "exact", description="`wood-chan` is the paper's: approximate, but for long paths."
    )
    measures: Annotated[tuple[Measure, ...], _Distinct] = Field(
        ("paper", "matlab", "log-euclidean"), description="The dissimilarities to compare."
    )
    log_euclidean_window: int = Field(
        LOG_EUCLIDEAN_WINDOW, ge=2, description="Increments in a window of the log-euclidean measure."
    )
    row_order: Literal["shuffled", "grouped"] = Field(
        "shuffled", description="Shuffled once per repetition, or grouped by ascending h."
    )
    beta: Beta = Field("unsquared", description="The weights of Algorithm 2's steps.")
    lengths: Lengths = Field(Lengths(), description="The paper's experiment on longer paths.")
    stress: Stress = Field(Stress(), description="The stress test.")
    windows: Windows = Field(Windows(), description="The paper's measure with short windows.")
    controls: Further = Field(
        Further(repetitions=0), description="The paper's experiment without log*, and on identical groups."
    )
    theorem: Theorem = Field(Theorem(repetitions=0), description="The experiment of Theorems 2 and 3.")

    @property
    def length(self) -> int:
        """Values in a whole path."""
        return self.length_at(self.steps)

    @property
    def times(self) -> list[int]:
        """The steps t at which the paths are clustered."""
        return sorted(set(self.at or [*range(self.every, self.steps, self.every), self.steps]))

    @property
    def control_times(self) -> list[int]:
        """The middle one of each equal share of `times`, so that a mean over them stands for all."""
        times, shares = self.times, _CONTROL_STEPS
        return sorted({times[(2 * share + 1) * len(times) // (2 * shares)] for share in range(shares)})

    @property
    def experiments(self) -> list[Experiment]:
        """Those that are not switched off."""
        return [name for name in get_args(Experiment) if self.repetitions_in(name)]

    @property
    def tables(self) -> list[str]:
        """The names of the result tables. Some experiments fill a second one."""
        second = {"simulation": "readings", "lengths": "plateau", "theorem": "theorem_variants"}
        return [*self.experiments, *(second[name] for name in self.experiments if name in second)]

    def length_at(self, t: int) -> int:
        """Values of a path of the offline dataset at step t."""
        return self.initial_length + self.growth * t

    def repetitions_in(self, experiment: Experiment) -> int:
        if experiment == "simulation":
            return self.repetitions
        given = getattr(self, experiment).repetitions
        return min(self.repetitions, 10) if given is None else given

    def cases_in(self, experiment: Experiment) -> list[str]:
        """In the theorems' limit H is constant along a path, so there the cases are one."""
        return ["constant"] if experiment == "theorem" else list(self.cases)

    def group_size_in(self, experiment: Experiment) -> int:
        if experiment in ("simulation", "controls"):
            return self.paths_per_group
        default = min(self.paths_per_group, max(2, 100 // len(self.h)))
        return getattr(self, experiment).paths_per_group or default

    def lengths_in(self, experiment: Experiment) -> list[int]:
        """The lengths at which the paths are clustered, ascending."""
        if experiment in ("simulation", "controls"):
            return list(map(self.length_at, self.times if experiment == "simulation" else self.control_times))
        # The longest takes seconds to set up, which is too much for a trial run.
        in_full = experiment == "lengths" and self.repetitions_in(experiment) >= 10
        usual = (305, 1000, 3000) if in_full else (305, 1000)
        default = [length * min(self.length, 305) // 305 for length in usual]
        return sorted(getattr(self, experiment).lengths or default)

    def windows_at(self, length: int) -> list[int]:
        """The short windows that a path of this length has more than one of."""
        return sorted(window for window in self.windows.windows if window < length - 1)

    def batches(self, experiment: Experiment) -> list[range]:
        """The repetitions of each job. Longer paths take longer to set up, so their jobs hold more."""
        total = self.repetitions_in(experiment)
        size = self.batch * (1 if experiment == "simulation" else 5)
        return [range(first, min(first + size, total)) for first in range(0, total, size)]

    def sampler_at(self, length: int) -> Sampler:
        """The configured sampler, or Wood and Chan's for paths too long for the exact one."""
        fits = length <= LONGEST_EXACT_PATH and len(self.h) * length**2 <= _MOST_COVARIANCES
        return self.sampler if fits else "wood-chan"

    def read_by(self, experiment: Experiment) -> dict[str, Any]:
        """The settings for a job, without those that only add jobs or concern another experiment."""
        unread = {"repetitions", "batch", *get_args(Experiment)} - {experiment}
        settings = self.model_dump(exclude=unread)
        if experiment != "simulation":
            settings[experiment]["repetitions"] = None
            if "lengths" in settings[experiment]:
                settings[experiment]["lengths"] = self.lengths_in(experiment)
        # A job checks its settings against the limits again, and must not count the default repetitions.
        return settings | {"repetitions": 1}

    @field_validator("lengths", "stress", "windows", "controls", "theorem", mode="before")
    @classmethod
    def _on_or_off(cls, given: Any) -> Any:
        return {"true": {}, "false": {"repetitions": 0}}.get(str(given).lower(), given)

    @field_validator("cases", mode="before")
    @classmethod
    def _paper_cases_by_name(cls, given: Any) -> Any:
        if isinstance(given, str):
            given = [given]
        if isinstance(given, list | tuple):
            given = dict.fromkeys(map(str, given))
        if not isinstance(given, dict):
            return given
        for name, function in given.items():
            if function is None and name not in PAPER_CASES:
                raise ValueError(
                    f"case {name!r} has no H function. {suggestion(name, PAPER_CASES)} "
                    f"To define your own, write for example `cases: {{{name}: {{points: [0, 1, 0]}}}}`"
                )
        return {name: PAPER_CASES[name] if function is None else function for name, function in given.items()}

    @model_validator(mode="after")
    def _can_be_simulated(self) -> Self:
        if self.at and self.every != 1:
            raise ValueError("give `at` or `every`, not both")
        if self.times[0] < 1 or self.times[-1] > self.steps:
            raise ValueError(f"each t in `at` must be from 1 to `steps`, which is {self.steps}")
        if self.sampler == "exact" and self.length > LONGEST_EXACT_PATH:
            raise ValueError(
                f"paths would have {self.length:,} values, and the exact sampler takes at most "
                f"{LONGEST_EXACT_PATH:,}. Set `sampler: wood-chan`, or lower `steps` or `growth`"
            )
        for experiment in self.experiments:
            self._check_size(experiment)
        for name, function in self.cases.items():
            for h in (min(self.h), max(self.h)):
                farthest = max(function.along_path(h, self.length), key=lambda hurst: abs(hurst - 0.5))
                if not 0 < farthest < 1:
                    raise ValueError(
                        f"in case {name!r} with h = {h:g}, H reaches {farthest:.3g}. "
                        "It must stay strictly between 0 and 1: change `h` or the case"
                    )
        return self

    def _check_size(self, experiment: Experiment) -> None:
        """Refuse what would fill the memory or run for weeks. docs/simulation.md lists the limits."""
        groups = len(self.theorem.hurst if experiment == "theorem" else self.h)
        cases, lengths = len(self.cases_in(experiment)), self.lengths_in(experiment)
        paths, runs = groups * self.group_size_in(experiment), cases * self.repetitions_in(experiment)
        own = experiment in ("simulation", "controls")
        length, shorten = (self.length, "`steps`") if own else (lengths[-1], "`lengths`")
        covariances = groups * length**2 if own and length <= LONGEST_EXACT_PATH else 0
        curves = cases * groups * length if own else groups * length * (experiment != "theorem")
        compared = sum(lengths) + length
        if experiment == "windows":
            compared += sum(window * (n - window) for n in lengths for window in self.windows_at(n))
        sizes = [
            ("paths", paths, _MOST_PATHS, "Lower `paths_per_group`"),
            ("values in a path", length, _LONGEST_PATH, "Lower `steps` or `growth`"),
            ("values in all paths", paths * length, 20_000_000, f"Lower `paths_per_group` or {shorten}"),
            ("values of H", curves, 5_000_000 if own else 500_000, f"List fewer `h`, or lower {shorten}"),
            ("covariances", covariances, _MOST_COVARIANCES, f"List fewer `h`, or lower {shorten}"),
            ("steps in all cases", cases * groups * self.steps, 2_000_000, "Lower `steps`"),
            ("jobs", cases * len(self.batches(experiment)), 10_000, "Raise `batch`, or lower `repetitions`"),
            ("datasets to cluster", runs * len(lengths), 20_000_000, "Lower `repetitions`"),
            (
                "comparisons of two values",  # The paper's design has 16 billion.
                runs * max(paths, 32) ** 2 // 2 * compared,
                10**13,
                f"Lower `repetitions`, `paths_per_group` or {shorten}" + ", or raise `every`" * own,
            ),
        ]
        for what, amount, limit, remedy in sizes:
            if amount > limit:
                place = "this design" if experiment == "simulation" else f"`{experiment}`"
                raise ValueError(f"{place} has {amount:,} {what}, and the limit is {limit:,}. {remedy}")

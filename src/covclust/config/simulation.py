"""The `simulation` section. Its defaults are the design of the paper's section 5."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StringConstraints, field_validator, model_validator

from covclust.core.choices import LOG_EUCLIDEAN_WINDOW, LONGEST_EXACT_PATH, Beta, Sampler
from covclust.core.errors import suggestion
from covclust.core.measures import Measure
from covclust.section import Section

#: Case names become parts of file names.
CaseName = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]*$")]


class HurstFunction(Section):
    """H(u) = base + h g(u), where u runs from 0 to 1 along a path and h is the group's."""

    shape: Literal["linear", "sine"] | None = Field(None, description="g(u) is u, or sin(pi half_waves u).")
    points: tuple[float, ...] | None = Field(
        None, min_length=2, description="In place of a shape: g at evenly spaced u, joined by straight lines."
    )
    half_waves: float = Field(1, gt=0, description="How many half periods of the sine a path spans.")
    base: float = Field(0.5, description="H where g is 0.")

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.shape is None) == (self.points is None):
            raise ValueError("give either `shape` (linear or sine) or `points`")
        if self.half_waves != 1 and self.shape != "sine":
            raise ValueError("`half_waves` needs `shape: sine`")
        return self

    def along_path(self, h: float, length: int) -> list[float]:
        """H(i / length) for i = 1..length."""
        return [self.base + h * self._g(i / length) for i in range(1, length + 1)]

    def _g(self, u: float) -> float:
        if self.points is None:
            return u if self.shape == "linear" else math.sin(math.pi * self.half_waves * u)
        position = u * (len(self.points) - 1)
        left = min(int(position), len(self.points) - 2)
        return self.points[left] + (position - left) * (self.points[left + 1] - self.points[left])


PAPER_CASES = {"monotonic": HurstFunction(shape="linear"), "periodic": HurstFunction(shape="sine")}


class Simulation(Section):
    """Cluster simulated paths of multifractional Brownian motion as they grow."""

    repetitions: int = Field(100, ge=1, description="Independent repetitions of each case.")
    seed: int = Field(
        0, ge=0, description="With the case's name and the repetition's number, fixes its paths."
    )
    batch: int = Field(10, ge=1, description="Repetitions in one job. The results do not depend on it.")
    cases: dict[CaseName, HurstFunction] = Field(
        PAPER_CASES, min_length=1, description="H functions by name, or a list from: monotonic, periodic."
    )
    h: tuple[float, ...] = Field((-0.4, -0.2, 0.0, 0.2, 0.4), min_length=2, description="One value a group.")
    paths_per_group: int = Field(20, ge=1, description="Paths in each group of the offline dataset.")
    steps: int = Field(100, ge=1, description="Time runs over t = 1..steps.")
    every: int = Field(1, ge=1, description="Cluster only at multiples of this t, and at the last step.")
    at: tuple[int, ...] | None = Field(None, min_length=1, description="In place of `every`: a list of t.")
    initial_length: int = Field(5, ge=3, description="Values in a path at t = 0.")
    growth: int = Field(3, ge=1, description="Values that a path gains at each step.")
    online_paths: int = Field(6, ge=1, description="Paths in each group of the online dataset at t = 1.")
    arrival_every: int = Field(10, ge=1, description="Steps until each online group gains another path.")
    sampler: Sampler = Field(
        "exact", description="`wood-chan` is the paper's: approximate, but for any length."
    )
    measures: tuple[Measure, ...] = Field(
        ("paper", "matlab", "log-euclidean"), min_length=1, description="The dissimilarities to compare."
    )
    log_euclidean_window: int = Field(
        LOG_EUCLIDEAN_WINDOW, ge=2, description="Increments in a window of the log-euclidean measure."
    )
    row_order: Literal["shuffled", "grouped"] = Field(
        "shuffled", description="Shuffled once per repetition, or grouped by ascending h."
    )
    beta: Beta = Field("unsquared", description="The weights of Algorithm 2's steps.")

    @property
    def length(self) -> int:
        """Values in a whole path."""
        return self.length_at(self.steps)

    @property
    def times(self) -> list[int]:
        """The steps t at which the paths are clustered."""
        return sorted(set(self.at or [*range(self.every, self.steps, self.every), self.steps]))

    def length_at(self, t: int) -> int:
        """Values of a path of the offline dataset at step t."""
        return self.initial_length + self.growth * t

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

    @field_validator("h", "measures")
    @classmethod
    def _no_repeats(cls, values: tuple[Any, ...]) -> tuple[Any, ...]:
        for value in values:
            if values.count(value) > 1:
                raise ValueError(f"{value!r} is listed twice")
        return values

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
        for name, function in self.cases.items():
            for h in (min(self.h), max(self.h)):
                farthest = max(function.along_path(h, self.length), key=lambda hurst: abs(hurst - 0.5))
                if not 0 < farthest < 1:
                    raise ValueError(
                        f"in case {name!r} with h = {h:g}, H reaches {farthest:.3g}. "
                        "It must stay strictly between 0 and 1: change `h` or the case"
                    )
        return self

"""The Hurst functions of the simulation's cases."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from covclust.section import Section

#: Case names become parts of file names.
CaseName = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]*$", max_length=200)]


class HurstFunction(Section):
    """H(u) = base + h g(u), where u runs from 0 to 1 along a path and h is the group's."""

    shape: Literal["linear", "sine"] | None = Field(None, description="g(u) is u, or sin(pi half_waves u).")
    points: tuple[float, ...] | None = Field(
        None, min_length=2, description="In place of a shape: g at evenly spaced u, joined by straight lines."
    )
    half_waves: float = Field(
        1, gt=0, le=1_000_000, description="How many half periods of the sine a path spans."
    )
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

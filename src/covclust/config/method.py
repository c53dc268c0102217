"""The choices that the paper leaves open, and the settings of the checks on them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from covclust.config.fields import AnyCase, Kind, OneOrMore, Unit
from covclust.core.choices import Algorithm, Beta
from covclust.core.measures import MEASURES, Measure
from covclust.section import Section

Compared = Literal["increments", "returns"]
Alignment = Literal["dates", "starts"]


class Units(Section):
    """The units in which series are compared, whatever the files hold."""

    returns: Annotated[Literal["percent", "fraction"], AnyCase] = "percent"
    spreads: Annotated[Unit, AnyCase] = "bp"

    def of(self, kind: Kind) -> Unit:
        return self.spreads if kind == "spreads" else self.returns


class Method(Section):
    measure: Annotated[Measure, AnyCase] = "paper"
    window: int | None = Field(None, ge=2)
    windows: int | None = Field(None, ge=1)
    series: Annotated[Compared, AnyCase] = "increments"
    unit: Units = Units()
    align: Annotated[Alignment, AnyCase] = "dates"
    beta: Annotated[Beta, AnyCase] = "unsquared"
    algorithms: Annotated[list[Annotated[Algorithm, AnyCase]], OneOrMore] = Field(
        ["offline", "online"], min_length=1
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.windows is not None and self.window is None:
            raise ValueError("`windows` counts windows of `window` increments, so give `window` too.")
        if self.window is not None and not MEASURES[self.measure].windowed:
            raise ValueError(f"the {self.measure} measure has no windows. Remove `window`.")
        if len(set(self.algorithms)) < len(self.algorithms):
            raise ValueError("`algorithms` names one algorithm twice.")
        return self


class Checks(Section):
    seed: int = Field(0, ge=0)
    permutations: int = Field(9999, ge=1, le=1_000_000)
    shuffles: int = Field(1000, ge=1, le=100_000)
    resamples: int = Field(500, ge=1, le=100_000)
    block: int | None = Field(None, ge=1)  # by default it follows each asset's frequency
    # Of alike markets. With fewer than 20, no p-value could fall below 5%.
    draws: int | None = Field(None, ge=20, le=100_000)

    def draws_at(self, frequency: str) -> int:
        return self.draws or (999 if frequency == "monthly" else 199)

    def fewer_draws_at(self, frequency: str) -> int:
        """For the tests in which each draw takes many matrices."""
        return min(self.draws_at(frequency), max(39, self.draws_at(frequency) // 4))

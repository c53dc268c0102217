"""An asset: where its series come from, what they hold and which periods are studied."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from covclust.config.fields import AnyCase, Kind, MonthOrDay, OneOrMore, Sentence, StudyFrequency, Unit
from covclust.reader.options import ReadOptions
from covclust.section import Section
from covclust.sources.yahoo.options import Yahoo

DatasetName = Literal["offline", "online"]
DATASETS: list[DatasetName] = ["offline", "online"]
#: The name of the periods that move through the data, in periods.csv.
ROLLING = "rolling"
ORIGINS = ("path", "url", "yahoo", "synthetic")


class Synthetic(Section):
    seed: int = Field(0, ge=0)


class Source(ReadOptions):
    path: str | None = Field(None, min_length=1)
    url: str | None = None
    sha256: Annotated[str, AnyCase] | None = None
    yahoo: Yahoo | None = None
    synthetic: Synthetic | None = None
    kind: Annotated[Kind, AnyCase] | None = None
    unit: Annotated[Unit, AnyCase] | None = None
    columns: dict[str, str | None] = Field(default_factory=dict)  # None leaves the column out
    repeated_quotes: Annotated[Literal["keep", "drop"], AnyCase] = "keep"
    credit: Sentence | None = None

    @property
    def origin(self) -> str:
        return next(origin for origin in ORIGINS if getattr(self, origin) is not None)

    @field_validator("synthetic", mode="before")
    @classmethod
    def _true_means_default_seed(cls, given: Any) -> Any:
        return {} if given is True else given

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if sum(getattr(self, origin) is not None for origin in ORIGINS) != 1:
            raise ValueError(f"a source needs exactly one of: {', '.join(ORIGINS)}.")
        if self.url is None and self.sha256 is not None:
            raise ValueError("`sha256` goes with `url`. Remove it.")
        if self.url is not None and not re.match(r"https?://", self.url):
            raise ValueError("`url` must start with http:// or https://. For a local file use `path`.")
        if self.url is not None and not re.fullmatch(r"[0-9a-f]{64}", self.sha256 or ""):
            raise ValueError("a `url` needs the file's `sha256`: the 64 digits that `sha256sum FILE` prints.")
        return self


class Span(Section):
    """A dataset's first and last month or day. What is left out comes from the data."""

    start: MonthOrDay | None = None
    end: MonthOrDay | None = None

    @model_validator(mode="after")
    def _forwards(self) -> Self:
        if self.start and self.end and self.start[: len(self.end)] >= self.end:
            raise ValueError(f"`start` ({self.start}) must come before `end` ({self.end}).")
        return self


class Period(Span):
    start: MonthOrDay
    end: MonthOrDay


class Asset(Section):
    kind: Annotated[Kind, AnyCase]
    unit: Annotated[Unit, AnyCase] | None = None
    label: str | None = None
    sources: Annotated[list[Source], OneOrMore] = Field(min_length=1)
    frequency: Annotated[StudyFrequency, AnyCase] = "monthly"
    splice: bool = False
    fill_gaps: bool = False
    suspect: Annotated[Literal["keep", "drop"], AnyCase] = "keep"
    exclude: Annotated[list[str], OneOrMore] = Field(default_factory=list)
    offline: Span = Span()
    online: Span = Span()
    periods: dict[str, Period] = Field(default_factory=dict, max_length=100)

    @property
    def synthetic(self) -> bool:
        return any(source.synthetic for source in self.sources)

    def holds(self, source: Source) -> tuple[Kind, Unit | None]:
        """The kind and unit of a source's numbers: its own, or else the asset's."""
        kind = source.kind or ("prices" if source.yahoo else self.kind)
        unit = source.unit or (self.unit if kind == self.kind else None)
        return kind, unit or ("bp" if kind == "spreads" else None)

    @field_validator("offline", "online")
    @classmethod
    def _whole_months(cls, span: Span, info: ValidationInfo) -> Span:
        if info.data.get("frequency") != "monthly":
            return span
        return Span(start=span.start and span.start[:7], end=span.end and span.end[:7])

    @field_validator("periods")
    @classmethod
    def _named_apart(cls, periods: dict[str, Period]) -> dict[str, Period]:
        if ROLLING in periods:
            raise ValueError(f"{ROLLING!r} stands for the ten-year windows. Choose another name.")
        return periods

    @model_validator(mode="after")
    def _units_fit_kinds(self) -> Self:
        for source in self.sources:
            kind, unit = self.holds(source)
            if (kind == "spreads") != (self.kind == "spreads"):
                raise ValueError(
                    f"a source of {kind} cannot supply {self.kind}. Give it an asset of its own."
                )
            if kind == "prices" and unit is not None:
                raise ValueError("prices have no `unit`. Remove it, or change `kind`.")
            if kind == "returns" and unit not in ("percent", "fraction"):
                raise ValueError("returns need `unit: percent` (1.5 is 1.5%) or `unit: fraction` (0.015 is).")
        return self

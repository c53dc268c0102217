"""A whole study, as a config file describes it."""

import re
from fnmatch import fnmatchcase
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from covclust.config.assets import Asset
from covclust.config.fields import AnyCase, ClusterCount, OneOrMore, Sentence
from covclust.config.method import Checks, Method
from covclust.config.simulation import Simulation
from covclust.section import Section


def as_folder_name(text: str) -> str:
    """The nearest name that a study can have, or none.

    >>> as_folder_name("no Greece (v2)!")
    'no Greece -v2'
    """
    return re.sub(r"[^\w .-]+", "-", text)[:80].strip(" .-")


class Study(Section):
    study: str = "study"
    #: The file of each base by its study's name, nearest first. `runs/extending.py` has merged them in.
    extends: dict[str, str] = Field(default_factory=dict, exclude=True)
    markets: str | None = None
    markets_encoding: str | None = None
    truths: Annotated[list[str], OneOrMore] = Field(["region", "development"])
    clusters: Annotated[ClusterCount, AnyCase] | None = None
    assets: dict[str, Asset] = Field(default_factory=dict)
    robustness: dict[str, Asset] = Field(default_factory=dict)
    caveats: Annotated[list[Sentence], OneOrMore] = Field(default_factory=list)
    method: Method = Method()
    checks: Checks | None = Checks()
    simulation: Simulation | None = None
    publish: Annotated[list[str], OneOrMore] = Field(["*"], min_length=1)
    mirror: str | None = None
    refresh: bool = False

    @property
    def synthetic(self) -> bool:
        return any(asset.synthetic for asset in self.assets.values())

    @property
    def beside_paper(self) -> bool:
        """Whether results are shown beside the paper's. Invented data never are."""
        return "paper" in (self.study, *self.extends) and not self.synthetic

    @property
    def needs_sheet(self) -> bool:
        """If not, every series of the sources is a market. Invented series take a sheet's names."""
        return bool(self.truths or self.markets or self.synthetic)

    def publishes(self, result: str) -> bool:
        """Whether a pattern under `publish` takes this file, and none that starts with ! leaves it out."""
        matched = [pattern for pattern in self.publish if fnmatchcase(result, pattern.removeprefix("!"))]
        return bool(matched) and not any(pattern.startswith("!") for pattern in matched)

    @field_validator("study")
    @classmethod
    def _names_a_folder(cls, name: str) -> str:
        if not re.fullmatch(r"\w([\w .-]{0,78}\w)?", name):
            raise ValueError("it names a folder, so use up to 80 letters, digits, spaces, dots and dashes.")
        if name.casefold() == "published":
            raise ValueError("reports/published holds the committed results. Choose another name.")
        return name

    @field_validator("robustness", mode="before")
    @classmethod
    def _false_means_none(cls, given: Any) -> Any:
        return {} if str(given).lower() == "false" else given

    @field_validator("checks", "simulation", mode="before")
    @classmethod
    def _on_or_off(cls, given: Any) -> Any:
        # `--config simulation=false` arrives as text.
        return {"true": {}, "false": None}.get(str(given).lower(), given)

    @model_validator(mode="after")
    def _something_to_do(self) -> Self:
        if not self.assets and not self.simulation:
            raise ValueError("there is nothing to build. Add `assets`, `simulation` or both.")
        if len({truth.casefold() for truth in self.truths}) < len(self.truths):
            raise ValueError("`truths` names one column twice.")
        return self

    @model_validator(mode="after")
    def _truths_or_clusters(self) -> Self:
        if self.truths and self.clusters:
            raise ValueError(
                "a ground truth sets the number of clusters. Remove `clusters`, or set `truths: []`."
            )
        if self.assets and not self.truths:
            if not self.clusters:
                raise ValueError("with no `truths`, give `clusters`: their number, or auto.")
            if self.robustness or any(asset.periods for asset in self.assets.values()):
                raise ValueError("`robustness` and `periods` test a match with a ground truth. Remove them.")
        return self

    @model_validator(mode="after")
    def _further_sources_fit(self) -> Self:
        if self.robustness and not self.assets:
            raise ValueError("`robustness` repeats the study of `assets` on further sources. Add `assets`.")
        for name, entry in self.robustness.items():
            if name in self.assets:
                raise ValueError(f"{name!r} is under both `assets` and `robustness`. Rename one of them.")
            if entry.periods:
                raise ValueError(f"robustness.{name} cannot have `periods`. Give them to an asset.")
            if entry.synthetic and not self.synthetic:
                raise ValueError(f"robustness.{name} is synthetic, and invented data cannot check real ones.")
        return self

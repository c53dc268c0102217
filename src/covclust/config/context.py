"""The little that tables and figures know of a study, so that other changes to it do not redraw them."""

from typing import Self

from pydantic import Field

from covclust.config.study import Study
from covclust.section import Section


class Context(Section):
    study: str
    synthetic: bool
    beside_paper: bool
    labels: dict[str, str]  # by asset
    truths: list[str]
    measure: str
    frequencies: dict[str, str] = Field(default_factory=dict)  # by asset or further source
    robustness: dict[str, str] = Field(default_factory=dict)  # the label of each further source

    @classmethod
    def of(cls, study: Study) -> Self:
        return cls(
            study=study.study,
            synthetic=study.synthetic,
            beside_paper=study.beside_paper,
            labels={name: asset.label or name for name, asset in study.assets.items()},
            truths=study.truths if study.assets else [],
            frequencies={name: asset.frequency for name, asset in (study.assets | study.robustness).items()},
            measure=study.method.measure,
            robustness={name: entry.label or name for name, entry in study.robustness.items()},
        )

    def only(self, *assets: str) -> Self:
        kept = {
            key: {asset: getattr(self, key)[asset] for asset in assets} for key in ("labels", "frequencies")
        }
        return self.model_copy(update=kept | {"robustness": {}})

"""The little that tables and figures know of a study, so that other changes to it do not redraw them."""

from typing import Self

from covclust.config.study import Study
from covclust.section import Section


class Context(Section):
    study: str
    synthetic: bool
    beside_paper: bool
    labels: dict[str, str]  # by asset
    truths: list[str]
    measure: str

    @classmethod
    def of(cls, study: Study) -> Self:
        return cls(
            study=study.study,
            synthetic=study.synthetic,
            beside_paper=study.beside_paper,
            labels={name: asset.label or name for name, asset in study.assets.items()},
            truths=study.truths if study.assets else [],
            measure=study.method.measure,
        )

    def only(self, *assets: str) -> Self:
        return self.model_copy(update={"labels": {asset: self.labels[asset] for asset in assets}})

"""What a run can tell of a variant's base, whether or not that has been built."""

import csv
import json
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from covclust.config.assets import DATASETS, ORIGINS, Asset
from covclust.config.changes import Change, differences
from covclust.config.study import Study
from covclust.core.errors import InputError
from covclust.jobs.home import HOME
from covclust.names.sheet import read_sheet
from covclust.reader.options import ReadOptions
from covclust.report.spreadsheet import inert
from covclust.runs.extending import folders_of, study_in
from covclust.runs.startup import public, public_config, settings_of, sheet_of
from covclust.sources.checksums import sha256_of


class Variant:
    def __init__(self, study: Study, base: Study) -> None:
        self.study, self.base = study, base

    @classmethod
    def of(cls, study: Study) -> "Variant | None":
        """None for a study that stands alone, or whose base only holds settings to share and is no study."""
        with suppress(InputError, StopIteration):
            return cls(study, study_in(Path(next(iter(study.extends.values())))))
        return None

    @cached_property
    def changes(self) -> list[Change]:
        before, after = (settings_of(study) | {"study": None} for study in (self.base, self.study))
        return [Change(**public(dict(change), whole=True)) for change in differences(before, after)]

    @cached_property
    def sheet(self) -> Path | None:
        """The base's markets sheet, if both studies have one and it can be read."""
        with suppress(InputError):
            if self.study.assets and self.base.assets:
                read_sheet(sheet_of(self.base), self.base.truths, self.base.markets_encoding)
                return sheet_of(self.base)
        return None

    @cached_property
    def same_sources(self) -> list[str]:
        """The assets for which the variant reads just what its base would."""
        return [
            name
            for name, asset in self.study.assets.items()
            if self.sheet
            and name in self.base.assets
            and _read(asset, self.study) == _read(self.base.assets[name], self.base)
        ]

    def markets_as_built(self) -> dict[str, dict[str, list[str]]]:
        """The base's markets in the other assets' datasets, from its built or published results."""
        others = [
            name for name in self.study.assets if name in self.base.assets and name not in self.same_sources
        ]
        for folder in self._results_of_base() if others else ():
            with (
                suppress(OSError, ValueError, KeyError),
                (folder / "tables/markets.csv").open(encoding="utf-8") as file,
            ):
                rows = [row for row in csv.DictReader(file) if row["included"] == "True"]
                cells = [(_text(row["asset"]), row["dataset"], _text(row["market"])) for row in rows]
                return {
                    name: {d: [cell[2] for cell in cells if cell[:2] == (name, d)] for d in DATASETS}
                    for name in others
                }
        return {}

    def _results_of_base(self) -> Iterator[Path]:
        """The folders of results that were made with the base's present assets, method and sheet."""
        now, (name, folders) = public_config(self.base), next(iter(places_of_bases(self.study).items()))
        for folder in (
            Path(place, inner, name)
            for inner in ("reports", "reports/published")
            for place in [*folders, str(HOME)]
        ):
            with suppress(OSError, ValueError, KeyError, InputError):
                record = json.loads((folder / "provenance.json").read_bytes())
                then = public_config(Study.model_validate(record["config"]))
                same_sheet = self.sheet and record["files"][0]["sha256"] == sha256_of(self.sheet)
                if same_sheet and all(then[key] == now[key] for key in ("assets", "method")):
                    yield folder


def places_of_bases(study: Study) -> dict[str, list[str]]:
    """The folders in which each base may have been built. `covclust init` starts a study one folder down."""
    return {
        name: list(dict.fromkeys([".", "..", *map(str, folders_of(Path(file)))]))
        for name, file in study.extends.items()
    }


def _read(asset: Asset, study: Study) -> list[Any]:
    """What decides the series that an asset's sources deliver."""
    keys = {*ORIGINS, "sha256", *ReadOptions.model_fields}
    invented = [sha256_of(sheet_of(study)), study.truths, asset.frequency, *map(asset.holds, asset.sources)]
    return [source.model_dump(include=keys) for source in asset.sources] + (
        invented if asset.synthetic else []
    )


def _text(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    return cell[1:] if inert(cell[1:]) == cell else cell

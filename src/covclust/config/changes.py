"""What a variant changes in the study that it extends, as provenance.json records it under `base`."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any, Self

from pydantic import BaseModel

from covclust.core.errors import listing


class Change(BaseModel):
    """One setting. None stands for one that is left out."""

    key: str
    before: Any
    after: Any

    @property
    def lost(self) -> list[Any]:
        """The items that a list no longer has."""
        return _not_in(self.before, self.after)

    def in_words(self) -> str:
        """What became of it.

        >>> Change(key="exclude", before=["Qatar", "Chile"], after=["Chile", "Peru"]).in_words()
        'gained Peru, and lost Qatar'
        """
        before, after = self.before, self.after
        if all(value is None or isinstance(value, list) for value in (before, after)):
            gained, lost = _not_in(after, before), self.lost
            parts = [
                f"{verb} {_shown(items)}" for verb, items in [("gained", gained), ("lost", lost)] if items
            ]
            if parts:
                return ", and ".join(parts)
        if after is None or after is False:
            return "is left out" if after is None else "is off"
        if before is None or before is False:
            return "is added" if isinstance(after, Mapping) else f"is {_shown(after)}"
        return f"is {_shown(after)}, and was {_shown(before)}"


class Turnover(BaseModel):
    """The markets that are in only one of the two studies. Of the sheet, if it names no asset."""

    asset: str = ""
    dataset: str = ""
    came: list[str]
    went: list[str]

    @classmethod
    def between(cls, before: list[str], after: list[str], asset: str = "", dataset: str = "") -> Self:
        return cls(asset=asset, dataset=dataset, came=_not_in(after, before), went=_not_in(before, after))


class Regrouping(BaseModel):
    truth: str
    market: str
    before: str
    after: str


class SheetChanges(Turnover):
    groups: list[Regrouping]
    reordered: bool


class Base(BaseModel):
    study: str
    changes: list[Change]
    markets: list[Turnover] = []  # of each dataset whose markets differ
    unknown: list[str] = []  # the assets whose markets in the base could not be told
    sheet: SheetChanges | None = None  # None if either study has none that can be read


def differences(before: Any, after: Any, key: str = "") -> Iterator[Change]:
    """The settings that differ between two configs. Places in a list of mappings count from 1."""
    lists = isinstance(before, list) and isinstance(after, list) and len(before) == len(after)
    if lists and all(isinstance(item, Mapping) for item in before + after):
        before, after = dict(enumerate(before, start=1)), dict(enumerate(after, start=1))
    if isinstance(before, Mapping) and isinstance(after, Mapping):
        for inner in {**before, **after}:
            yield from differences(before.get(inner), after.get(inner), f"{key}.{inner}".removeprefix("."))
    elif before != after:
        yield Change(key=key, before=before, after=after)


def _not_in(items: list[Any] | None, others: list[Any] | None) -> list[Any]:
    known = set(map(str, others or []))
    return [item for item in items or [] if str(item) not in known]


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return listing(map(_shown, value), 20) or "empty"
    if isinstance(value, Mapping):
        return listing((f"{key}: {_shown(inner)}" for key, inner in value.items()), 3).join("()")
    return "on" if value is True else textwrap.shorten(str(value), 300, placeholder=" ...")

"""Warnings that the values may not suit the method, each with the flags that mend it."""

from argparse import Namespace
from collections.abc import Iterator

from covclust.core.unit_effect import UnitEffect


def about_unit(effect: UnitEffect | None, options: Namespace) -> Iterator[str]:
    if not effect:
        return
    remedy = "Give --measure log-euclidean, which takes any unit."
    if options.kind in ("levels", "increments"):
        remedy += f" Or multiply the values by {effect.factor:g}."
    elif options.kind == "returns" and not options.unit and effect.factor > 1:
        remedy += " Or, if the returns are fractions, give --unit fraction."
    yield f"Warning: {effect} {remedy}"

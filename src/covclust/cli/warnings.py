"""Warnings that the values may not suit the method, each with the flags that mend it."""

from argparse import Namespace
from collections.abc import Iterator

import numpy as np
import pandas as pd

from covclust.config.method import Method
from covclust.core.comparable import Comparison
from covclust.core.hurst.remarks import range_remarks
from covclust.core.unit_effect import unit_effect


def about_range(path: pd.DataFrame, options: Namespace, *, h_matters: bool = True) -> Iterator[str]:
    """On an H near 1 or 0. Unless `h_matters` to the result, only where it hints at the wrong --kind."""
    no_unit = ", without --unit" if options.unit else ""
    if options.kind in ("returns", "increments"):
        if_levels = f"If the whole file holds levels, give --kind levels{no_unit}."
        if_overdifferenced = "If so, bring the series as they were before that step."
    else:
        if_levels = "These are the file's changes. If they are levels too, bring them as a file of their own."
        if_overdifferenced = f"If the whole file holds increments, give --kind increments{no_unit}."
    for remark in range_remarks(
        path.to_numpy(), path.columns, if_levels=if_levels, if_overdifferenced=if_overdifferenced
    ):
        if h_matters or "give --kind" in remark:
            yield f"Warning: {remark}"


def about_unit(compared: np.ndarray, found: Comparison, method: Method, options: Namespace) -> Iterator[str]:
    effect = unit_effect(
        compared, found.d, method.measure, window=method.window, windows=method.windows, kept=found.kept
    )
    if not effect:
        return
    remedy = "Give --measure log-euclidean, which takes any unit."
    if options.kind in ("levels", "increments"):
        remedy += f" Or multiply the values by {effect.factor:g}."
    elif options.kind == "returns" and not options.unit and effect.factor > 1:
        remedy += " Or, if the returns are fractions, give --unit fraction."
    yield f"Warning: {effect} {remedy}"

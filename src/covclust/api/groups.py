"""Known groups: matched to the series, checked, and tabled against the clusters."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from covclust.core.errors import InputError, counted, listing
from covclust.inference.over_time import ABSENT


def as_groups(groups: Any, names: pd.Index, by_name: bool) -> pd.Series:
    """A group for each of the series, or NaN. Unless `by_name`, a Series is taken in its order."""
    if isinstance(groups, pd.DataFrame) and groups.shape[1] == 1:
        groups = groups.iloc[:, 0]
    if isinstance(groups, Mapping) or (by_name and isinstance(groups, pd.Series)):
        return _by_name(pd.Series(groups, dtype=object), names)
    is_flat = np.iterable(groups) and not isinstance(groups, str | set) and getattr(groups, "ndim", 1) == 1
    if not is_flat or len(listed := list(groups)) != len(names):
        raise InputError(
            f"groups must be a list with one group for each of the {len(names):,} series, or else a Series "
            "or a dict from names to groups."
        )
    return pd.Series(listed, names, dtype=object)


def _by_name(groups: pd.Series, names: pd.Index) -> pd.Series:
    # As in the command, a name is taken as it is or, if that fits one series only, in any case and spacing.
    times = Counter(map(_folded, names))
    called = {_folded(name): name for name in names if times[_folded(name)] == 1}
    groups = groups.set_axis(groups.index.map(lambda name: called.get(_folded(name), name)))
    groups = groups[groups.index.isin(names)].dropna()
    if groups.empty:
        raise InputError(
            f"groups has a group for none of the series, which are {listing(map(repr, names), 3)}. Index it "
            "by those names, or pass a list to match by position."
        )
    first = groups[~groups.index.duplicated()]
    if (differing := groups.index[groups.to_numpy() != first.reindex(groups.index).to_numpy()]).size:
        raise InputError(f"groups gives several groups for {listing(differing.unique())}. Keep one for each.")
    return first.reindex(names)


def _folded(name: object) -> object:
    return " ".join(name.casefold().split()) if isinstance(name, str) else name


def coded(groups: pd.Series, kept: np.ndarray | slice = slice(None)) -> tuple[np.ndarray, int]:
    """Codes from 0 for the groups of the series `kept`, and ABSENT for the rest; and the number of groups."""
    codes = np.full(len(groups), ABSENT)
    try:
        codes[kept], found = pd.factorize(groups.iloc[kept])
    except TypeError as error:
        raise InputError(f"groups must give each series one name or number ({error}).") from None
    count = (codes != ABSENT).sum()
    if not 2 <= len(found) < count:
        raise InputError(
            f"The {count:,} series that can be tested are in {counted(len(found), 'group')}. A match needs "
            "at least 2 groups, and fewer groups than series."
        )
    return codes, len(found)


def by_group(labels: np.ndarray, groups: pd.Series, k: int) -> pd.DataFrame:
    """The number of series in each cluster and group. Groups are in the order of their first series."""
    codes, found = pd.factorize(groups.where(labels != ABSENT))
    counts = np.zeros((k, len(found)), int)
    np.add.at(counts, (labels[codes != ABSENT], codes[codes != ABSENT]), 1)
    return pd.DataFrame(
        counts, pd.RangeIndex(k, name="cluster"), pd.Index(found.tolist(), name="group", tupleize_cols=False)
    )

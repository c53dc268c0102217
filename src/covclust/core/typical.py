"""Which series stand for their cluster."""

import numpy as np

#: For each cluster that is not empty, its series' positions, the most typical first.
Members = dict[int, np.ndarray]


def members_by_typicality(d: np.ndarray, labels: np.ndarray) -> Members:
    """The most typical member is the one nearest, on average, to the others."""
    totals = np.array([row[labels == label].sum() for row, label in zip(d, labels, strict=True)])
    order = totals.argsort(kind="stable")
    return {int(label): order[labels[order] == label] for label in np.unique(labels)}


def sample(members: Members, most: int) -> np.ndarray:
    """The positions of about so many series, in order, with each cluster's share and at least one of it."""
    share = most / sum(map(len, members.values()))
    return np.sort(np.concatenate([spread(some, int(share * len(some)) + 1) for some in members.values()]))


def spread(members: np.ndarray, most: int) -> np.ndarray:
    """At most so many members, evenly from the first to the last."""
    return members[np.linspace(0, len(members) - 1, min(most, len(members))).round().astype(int)]

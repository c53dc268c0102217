"""Which series to keep when some pairs conflict: all but a smallest vertex cover of the conflicts."""

import numpy as np

#: The problem is NP-hard. Up to this many conflicts between unlike series it is solved as an integer
#: programme, which gives up on a proof after so many branchings.
_MOST_CONFLICTS, _MOST_BRANCHINGS = 1_000, 100


def most_without_conflict(conflicts: np.ndarray, lengths: np.ndarray, hint: np.ndarray) -> np.ndarray:
    """A mask of as many series as possible with no conflict among them, and of equals the longest.

    `conflicts` is symmetric. `hint` marks series to try first when there are too many for an exact answer.
    """
    kept = np.logical_not(conflicts.any(axis=1))
    involved = np.flatnonzero(~kept)
    if not len(involved):
        return kept
    # Series with the same conflicts stay or go together.
    rows = np.packbits(conflicts, axis=1)[involved]
    _, first, kind = np.unique(rows.view(f"V{rows.shape[1]}")[:, 0], return_index=True, return_inverse=True)
    graph = conflicts[np.ix_(involved[first], involved[first])]
    worth = np.bincount(kind, 1 + lengths[involved] / (1 + lengths[involved].sum()))

    by_cost = np.argsort([worth[row].sum() for row in graph] / worth, kind="stable")
    hinted = np.bincount(kind, hint[involved]) > 0
    orders = [by_cost, by_cost[np.argsort(~hinted[by_cost], kind="stable")]]
    if graph.sum() <= 2 * _MOST_CONFLICTS:
        orders.append(np.argsort(-_best_choice(graph, worth), kind="stable"))
    best = max((_greedy(graph, order) for order in orders), key=lambda chosen: worth[chosen].sum())
    kept[involved] = best[kind]
    return kept


def _greedy(graph: np.ndarray, order: np.ndarray) -> np.ndarray:
    barred = np.zeros(len(graph), bool)
    for vertex in order:
        if not barred[vertex]:
            barred |= graph[vertex]
    return ~barred


def _best_choice(graph: np.ndarray, worth: np.ndarray) -> np.ndarray:
    from scipy.optimize import milp  # Slow to import, and most files have no conflict.
    from scipy.sparse import eye_array

    one, other = np.nonzero(np.triu(graph))
    each = eye_array(len(graph), format="csr")
    found = milp(
        -worth,
        integrality=1,
        bounds=(0, 1),
        constraints=(each[one] + each[other], 0, 1),
        options={"node_limit": _MOST_BRANCHINGS, "mip_rel_gap": 0},
    )
    return worth if found.x is None else found.x

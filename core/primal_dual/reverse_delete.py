"""Reverse delete, the last step of Algorithms 2 and 3 (Section 5.2 of the paper).

It visits the hitting set X from the last vertex added to the first, and drops each vertex without
which X is still a hitting set. The result is minimal, and the bounds on the ratios of the
inequalities (Lemmas 5.6 and 6.5) rely on that and on this order.

The graph without X is a forest of cacti, and a vertex can be dropped exactly if putting it back
leaves it one. `CactusForest` decides that for all vertices in O(m log^2 n) time.
"""

from collections.abc import Iterator, Sequence

from core.graph.cacti import CactusForest
from core.problem import Instance


def reverse_delete(instance: Instance, hitting_set: Sequence[int]) -> Iterator[tuple[int, bool]]:
    """Yield each vertex of the hitting set, from last to first, with whether it is kept.

    `hitting_set` must hit every diamond, and be in the order of insertion.
    """
    forest = CactusForest(instance.neighbours())
    removed = set(hitting_set)
    for v in range(len(instance.labels)):
        if v not in removed:
            forest.try_add(v)  # This succeeds, since these vertices hold no diamond.
    for v in reversed(hitting_set):
        yield v, not forest.try_add(v)

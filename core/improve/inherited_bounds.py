"""What the inequalities of the paper's run prove about each part.

Branch and cut starts from nothing, and on a large sparse part it may never catch up with the run's
own dual solution. The final proof can use either for a part, but not both, or its vertices would
pay twice. One inequality may span several parts, so the parts fall into clusters that no inequality
joins, and each cluster takes the better of the two proofs.

A part is an independent piece of the graph (see `core.improve.parts`).
"""

from collections.abc import Sequence

from attrs import define, field

from core.events import Exact, InequalityKind
from core.improve.parts import Part
from core.primal_dual.recorder import RecordedInequality

_ZERO = Exact(0)


@define(eq=False)
class Cluster:
    """Some parts, by number, and the iterations of all inequalities that charge their vertices."""

    parts: list[int]
    iterations: list[int] = field(factory=list)
    inherited_bound: Exact = _ZERO
    """What those inequalities prove."""
    tree_bound: Exact = _ZERO
    """What the branch-and-bound trees of those parts prove."""

    @property
    def bound(self) -> Exact:
        return max(self.inherited_bound, self.tree_bound)

    @property
    def uses_trees(self) -> bool:
        return self.tree_bound > self.inherited_bound


def clusters_of(parts: Sequence[Part], inequalities: Sequence[RecordedInequality]) -> list[Cluster]:
    """Return the clusters, merging those that an inequality joins, the smaller into the larger."""
    cluster_of = [Cluster([number]) for number in range(len(parts))]
    part_of = {v: number for number, part in enumerate(parts) for node in part.nodes for v in node}
    # An inequality that is given as changes may touch all that the last one of its kind does.
    part_of_last: dict[InequalityKind, int] = {}
    for iteration, inequality in enumerate(inequalities, 1):
        touched = {part_of[v] for v in inequality.coefficients if v in part_of}
        last = part_of_last.pop(inequality.kind, None)
        if inequality.as_changes and last is not None:
            touched.add(last)
        if not touched:
            continue
        joined = dict.fromkeys(cluster_of[number] for number in touched)
        *smaller, largest = sorted(joined, key=lambda cluster: len(cluster.parts))
        part_of_last[inequality.kind] = largest.parts[0]
        for other in smaller:
            largest.parts += other.parts
            largest.iterations += other.iterations
            largest.inherited_bound += other.inherited_bound
            for number in other.parts:
                cluster_of[number] = largest
        if inequality.y:
            largest.iterations.append(iteration)
            largest.inherited_bound += inequality.rhs * inequality.y
    return list(dict.fromkeys(cluster_of))

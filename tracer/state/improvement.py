"""What `--improve` and `--exact` append to the paper's run: cheaper answers and higher bounds.

A higher bound comes with a proof, which has two levels. The first is a new dual solution, over the
run's own inequalities and over *cuts*, which are further valid inequalities. A vertex pays its
coefficient times y to each, and the rest of its cost is *unpaid*. The second level is a list of
*parts*: disjoint pieces of the graph, each with its own branch-and-bound tree, which bound the cost
of a hitting set at the unpaid costs. A *node* of a part is a connected set of vertices that is
contracted to one. A proof without parts may also have dual values for x <= 1.

Nothing is checked here. None of this is in the paper; docs/improve.md describes it.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import gcd, lcm
from typing import NamedTuple, assert_never

from attrs import define, field

from core import events
from core.events import Exact, Label

_ZERO = Exact(0)


class Leaf(NamedTuple):
    """A subproblem that is not branched on, with its bound and the dual solution that proves it."""

    lower_bound: Exact
    packed: str
    """The dual values as the text "number y number y ...", since a long search has millions."""

    @property
    def dual_values(self) -> list[tuple[int, Exact]]:
        """The dual values, as pairs of a cut's number within the part (from 1) and its y."""
        words = self.packed.split()
        return list(zip(map(int, words[::2]), map(Exact, words[1::2]), strict=True))


@define
class PartProof:
    """The cuts and the branch-and-bound tree of one part."""

    opened: events.PartOpened
    cuts: list[events.CutAdded] = field(factory=list)
    tree: list[events.Branched | Leaf] = field(factory=list)
    """The tree in preorder: a branching, the child that takes its node, and then the other."""
    earlier_cuts: int = 0
    """How many of the cuts came before the latest leaf."""

    @property
    def leaves(self) -> list[Leaf]:
        """The leaves of the tree, in order."""
        return [step for step in self.tree if isinstance(step, Leaf)]

    @property
    def lower_bound(self) -> Exact:
        """The least bound of any leaf, or 0 if there is no leaf yet."""
        return min((leaf.lower_bound for leaf in self.leaves), default=_ZERO)

    def dual_values_of(self, event: events.LeafClosed) -> list[tuple[int, Exact]]:
        """Return the dual values of the next leaf, as pairs of a cut's number (from 1) and its y.

        The event lists those of earlier cuts. Each cut since the latest leaf carries its own.
        """
        new_cuts = enumerate(self.cuts[self.earlier_cuts :], self.earlier_cuts + 1)
        new_values = [(number, cut.y) for number, cut in new_cuts]
        # A faulty event may have lists of unequal length, which the checker reports.
        return [*zip(event.cuts, event.ys, strict=False), *new_values]


@define
class Proof:
    """The proof of one higher bound: a dual solution, and parts that bound the unpaid costs."""

    cuts: list[events.CutAdded] = field(factory=list)
    """The cuts that belong to no part, each with its y."""
    dual_values: dict[int, Exact] = field(factory=dict)
    """The dual values of the run's own inequalities, by iteration. Any other has y = 0."""
    parts: list[PartProof] = field(factory=list)
    closing: events.BoundImproved | None = None
    """The event that states the bound, or None while the proof is incomplete."""

    def all_cuts(self) -> Iterator[events.CutAdded]:
        """Yield the cuts that belong to no part, and then those of each part."""
        yield from self.cuts
        for part in self.parts:
            yield from part.cuts


def node_costs(
    nodes: Sequence[Sequence[Label]], unpaid: Mapping[Label, Exact]
) -> dict[Label, Exact]:
    """Return the cost of each node, keyed by its first vertex.

    It is the least unpaid cost among the node's vertices, or 0 if a faulty proof overpays one.
    """
    return {node[0]: max(min(unpaid[v] for v in node), _ZERO) for node in nodes}


def cost_gcd(costs: Mapping[Label, Exact]) -> Exact:
    """Return the greatest common divisor of the costs, or 1 if all are 0.

    Every sum of costs is a multiple of it, so a lower bound may be rounded up to one.
    """
    distinct = set(costs.values())
    numerator = gcd(*(int(cost.numerator) for cost in distinct))
    denominator = lcm(*(int(cost.denominator) for cost in distinct))
    return Exact(numerator or 1, denominator)


class Improvement:
    """The latest improved answer and the latest proof of a bound, as the trace states them."""

    def __init__(self) -> None:
        self.answer: tuple[Label, ...] | None = None
        self.pending = Proof()
        """The proof whose events are still arriving."""
        self.proof = Proof()
        """The latest complete proof, or an empty one."""

    def apply(self, event: events.ImprovementEvent) -> None:
        """Record the event. A branching or a leaf outside any part is ignored."""
        pending = self.pending
        part = pending.parts[-1] if pending.parts else None
        match event:
            case events.CutAdded():
                cuts = pending.cuts if part is None else part.cuts
                cuts.append(event)
            case events.Branched():
                if part is not None:
                    part.tree.append(event)
            case events.LeafClosed():
                if part is not None:
                    packed = " ".join([f"{number} {y}" for number, y in part.dual_values_of(event)])
                    part.tree.append(Leaf(event.lower_bound, packed))
                    part.earlier_cuts = len(part.cuts)
            case events.PartOpened():
                pending.parts.append(PartProof(event))
            case events.InequalitiesReused():
                for reused in event.prices:
                    earlier = pending.dual_values.get(reused.iteration, _ZERO)
                    pending.dual_values[reused.iteration] = earlier + reused.y
            case events.AnswerImproved():
                self.answer = event.hitting_set
            case events.BoundImproved():
                pending.closing = event
                self.proof = pending
                self.pending = Proof()
            case _:
                assert_never(event)

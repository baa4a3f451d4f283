"""Add up the proof of an improved bound, so that each number in it can be followed by hand.

The bound is the sum of y times the right-hand side over the inequalities outside the parts, less
any dual values of x <= 1, plus the bound of each part. A part's bound is the least of its leaves'.
A leaf's bound is the sum of

    y times the right-hand side, for each of its cuts;
    cost - paid, for each node that is decided to be in the answer;
    cost - paid, for each undecided node that pays the cuts more than its cost.

Both a leaf's bound and the whole bound may be rounded up. `tracer.verify.parts` proves all this.
Here each sum is recomputed beside what the trace claims, but the cuts are taken on trust.
"""

from bisect import bisect_left, bisect_right
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

from core.events import CutAdded, Exact, Label
from tracer.replay.index.proofs import IndexedPart, IndexedProof
from tracer.replay.queries.trees import decisions_at
from tracer.replay.replay import Replay
from tracer.state.graph import Neighbours
from tracer.state.improvement import Leaf, cost_gcd, node_costs
from tracer.state.ledger import ZERO, Ledger
from tracer.state.minors import NoMinorError, minor

_node_costs: WeakKeyDictionary[IndexedPart, dict[Label, Exact]] = WeakKeyDictionary()
_unpaid: WeakKeyDictionary[IndexedProof, dict[Label, Exact]] = WeakKeyDictionary()
"""These take a pass over the run, and each leaf's explanation needs them."""
_part_graphs: WeakKeyDictionary[IndexedPart, Neighbours] = WeakKeyDictionary()


class Term(NamedTuple):
    """A cut, or an inequality of the paper's run, with the dual value that a proof gives it."""

    number: int
    """The number of the cut, or the iteration of the inequality."""
    seq: int
    kind: str
    y: Exact
    rhs: Exact

    @property
    def value(self) -> Exact:
        """What the term adds to a bound."""
        return self.y * self.rhs


class NodeShare(NamedTuple):
    """What a node that is decided, or that pays something, adds to a leaf's bound."""

    node: Label
    in_answer: bool | None
    """None if the leaf does not decide it."""
    cost: Exact
    paid: Exact

    @property
    def value(self) -> Exact:
        """The least that its cost less its payment can add, over the choices that remain."""
        if self.in_answer is None:
            return min(self.cost - self.paid, ZERO)
        return self.cost - self.paid if self.in_answer else ZERO


def rounded_up(value: Exact, unit: Exact) -> Exact:
    """Return the least multiple of `unit` that is at least the value."""
    return -(-value // unit) * unit


def total_of(terms: list[Term] | list[NodeShare]) -> Exact:
    """Return the sum of what the terms add to a bound."""
    return sum((term.value for term in terms), ZERO)


class BoundSum:
    """The sum that gives an improved bound. The bounds of the parts are as their leaves claim."""

    def __init__(self, replay: Replay, proof: IndexedProof) -> None:
        history, content = replay.history, proof.content
        self._replay = replay
        self.proof = proof
        inequalities, times = history.state.ledger.inequalities, history.inequality_times
        self.reused = [
            Term(i, times[i - 1], inequalities[i - 1].kind, y, inequalities[i - 1].rhs)
            for i, y in sorted(content.dual_values.items())
            if 1 <= i <= len(times)
        ]
        """The inequalities of the paper's run, with their new dual values."""
        outside = enumerate(zip(proof.cut_times, content.cuts, strict=False), 1)
        self.cuts = [Term(number, seq, cut.kind, cut.y, cut.rhs) for number, (seq, cut) in outside]
        """The cuts that belong to no part."""
        self.upper = {} if content.closing is None else content.closing.upper
        """What vertices pay above their costs, which is taken off again."""
        self.refund = sum(self.upper.values(), ZERO)
        self.part_bounds = [part.content.lower_bound for part in proof.parts]
        self.total = (
            total_of(self.reused) + total_of(self.cuts) - self.refund + sum(self.part_bounds, ZERO)
        )
        self.claimed = None if content.closing is None else content.closing.lower_bound
        """The bound that the trace states, or None if it breaks off before that."""

    @cached_property
    def is_rounded(self) -> bool:
        """Whether the claimed bound is the total rounded up, as whole costs allow."""
        if self.claimed == self.total or self.claimed != rounded_up(self.total, Exact(1)):
            return False
        return all(cost.denominator == 1 for cost in self._replay.history.state.costs.values())

    @property
    def adds_up(self) -> bool:
        """Whether the trace states a bound, and that is the total, exact or rounded up."""
        return self.claimed == self.total or self.is_rounded


class LeafSum:
    """The sum that gives the bound of a leaf, whose `number` counts from 1 within its part."""

    def __init__(self, replay: Replay, proof: IndexedProof, part: IndexedPart, number: int) -> None:
        self.part = part
        self.number = number
        self.seq = part.leaf_times[number - 1]
        leaf = part.content.tree[bisect_left(part.step_times, self.seq)]
        assert isinstance(leaf, Leaf)
        self.claimed = leaf.lower_bound
        self.decisions = decisions_at(replay, self.seq)
        """Whether each node that was branched on is in the answer, from the root down."""
        # A faulty leaf may name a cut that the part does not have yet.
        stated = bisect_right(part.cut_times, self.seq)
        used = sorted((k, y) for k, y in leaf.dual_values if 1 <= k <= stated)
        self.terms = [
            Term(k, part.cut_times[k - 1], self.cut(k).kind, y, self.cut(k).rhs) for k, y in used
        ]
        paid = dict.fromkeys(self.decisions, ZERO)
        for k, y in used:
            for v, coefficient in self.cut(k).coefficients.items():
                paid[v] = paid.get(v, ZERO) + coefficient * y
        self._costs = costs = costs_of_nodes(replay, proof, part)
        self.shares = [
            NodeShare(v, self.decisions.get(v), costs.get(v, ZERO), amount)
            for v, amount in paid.items()
        ]
        self.total = total_of(self.terms) + total_of(self.shares)

    def cut(self, number: int) -> CutAdded:
        """Return the part's cut with this number."""
        return self.part.content.cuts[number - 1]

    @property
    def in_answer(self) -> list[NodeShare]:
        """The nodes that the leaf decides to be in the answer."""
        return [share for share in self.shares if share.in_answer]

    @property
    def overpaid(self) -> list[NodeShare]:
        """The undecided nodes that pay more than their cost."""
        return [share for share in self.shares if share.in_answer is None and share.value]

    @cached_property
    def unit(self) -> Exact:
        """The greatest common divisor of the part's costs. Any answer costs a multiple of it."""
        return cost_gcd(self._costs)

    @property
    def is_rounded(self) -> bool:
        """Whether the claimed bound is above the total, by rounding up to a multiple of `unit`."""
        return self.claimed != self.total and self.claimed == rounded_up(self.total, self.unit)

    @property
    def adds_up(self) -> bool:
        """Whether no y is negative, and the claimed bound is the total, exact or rounded up."""
        proper = all(term.y >= 0 for term in self.terms)
        return proper and (self.claimed == self.total or self.is_rounded)


def leaf_at(replay: Replay, seq: int) -> LeafSum | None:
    """Return the leaf that this event closes, or None if it closes none."""
    place = part_at(replay, seq)
    if place is None:
        return None
    proof, part = place
    number = bisect_right(part.leaf_times, seq)
    closes = number and part.leaf_times[number - 1] == seq
    return LeafSum(replay, proof, part, number) if closes else None


def part_at(replay: Replay, seq: int) -> tuple[IndexedProof, IndexedPart] | None:
    """Return the proof and the part that an event belongs to, or None if it is in no part."""
    proof = replay.history.proofs.at(seq)
    part = None if proof is None else proof.part_at(seq)
    return None if proof is None or part is None else (proof, part)


def part_graph(replay: Replay, part: IndexedPart) -> Neighbours:
    """Return the minor that a part is, or an empty graph if a faulty trace describes none."""
    if part not in _part_graphs:
        nodes = part.content.opened.nodes
        try:
            graph, _ = minor(replay.history.neighbours, [v for node in nodes for v in node], nodes)
        except NoMinorError:
            graph = {}
        _part_graphs[part] = graph
    return _part_graphs[part]


def costs_of_nodes(replay: Replay, proof: IndexedProof, part: IndexedPart) -> dict[Label, Exact]:
    """Return what each node costs within its part: the least that one of its vertices has unpaid.

    A vertex has *unpaid* its cost, less what it pays to the proof's inequalities outside the parts.
    """
    if part not in _node_costs:
        if proof not in _unpaid:
            _unpaid[proof] = _unpaid_costs(replay, proof)
        unpaid, costs = _unpaid[proof], replay.history.state.costs
        nodes = [node for node in part.content.opened.nodes if node]
        in_part = {v: unpaid.get(v, costs[v]) for node in nodes for v in node}
        _node_costs[part] = node_costs(nodes, in_part)
    return _node_costs[part]


def _unpaid_costs(replay: Replay, proof: IndexedProof) -> dict[Label, Exact]:
    """Return the unpaid costs. A vertex that pays nothing outside the parts may be left out."""
    state, content = replay.history.state, proof.content
    unpaid: dict[Label, Exact] = {}
    if content.dual_values:
        ledger = Ledger(state.costs)
        for iteration, inequality in enumerate(state.ledger.inequalities, 1):
            ledger.add(inequality)
            ledger.raise_y(content.dual_values.get(iteration, ZERO))
        unpaid = {v: ledger.residual(v) for v in list(state.costs)}
    for cut in content.cuts:
        for v, coefficient in cut.coefficients.items():
            unpaid[v] = unpaid.get(v, state.costs[v]) - coefficient * cut.y
    return unpaid

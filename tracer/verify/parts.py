"""The rules `part` and `tree`: a lower bound for one part of the graph, by branch and bound.

A part is a minor of the graph, and a node of it costs what is left unpaid of its cheapest vertex.
The nodes that a hitting set meets are a hitting set of the minor, so the minor's optimum is a lower
bound on what the hitting set pays there. Parts share no vertex, so their bounds add up.

The tree splits the minor's hitting sets into subproblems, by whether they take a node. Each leaf
has dual values y >= 0 for some valid inequalities. Let the reduced cost r(v) of a node be its cost
less the sum of y a(v). Then every hitting set x costs at least

    sum of y rhs  +  sum of r(v) x(v),

and in the leaf's subproblem the last sum is at least r(v) for each node that is taken, plus each
negative r(v) of an undecided node. The part's bound is the least over its leaves.
None of this is in the paper.
"""

from collections.abc import Iterable, Mapping, Sequence

from core.events import CutAdded, Exact, Label
from tracer.state.graph import Neighbours
from tracer.state.improvement import cost_gcd, node_costs
from tracer.state.ledger import ZERO
from tracer.state.minors import NoMinorError, minor
from tracer.verify.lemmas.lemma import Inequality
from tracer.verify.rules import MAX_VERTICES_REPORTED, RuleError, quote

_MOST_DECISIONS_SHOWN = 8


class TreeWalk:
    """Follows a tree in preorder: a branching, its child with the node, and its child without."""

    def __init__(self) -> None:
        self.decided: dict[Label, bool] = {}
        """Whether the current subproblem takes each node, in the order of the branchings."""
        self.covered = False
        """Whether the leaves so far cover every hitting set."""

    def branch(self, v: Label) -> None:
        """Move to the child that takes v."""
        self.require_open()
        if v in self.decided:
            raise RuleError("tree", f"{quote(v)} is branched on, but is decided already", [v])
        self.decided[v] = True

    def close_leaf(self) -> None:
        """Move to the next subproblem: the second child of the deepest branching that lacks it."""
        while self.decided:
            v, taken = self.decided.popitem()
            if taken:
                self.decided[v] = False
                return
        self.covered = True

    def require_open(self) -> None:
        if self.covered:
            raise RuleError("tree", "the leaves cover the whole part already")

    def require_covered(self) -> None:
        if not self.covered:
            said = [f"{quote(v)} {'in' if taken else 'out'}" for v, taken in self.decided.items()]
            last = ", ".join(said[-_MOST_DECISIONS_SHOWN:])
            missing = f"the subproblem with {last}" if said else "the part"
            raise RuleError("tree", f"no leaf covers {missing}", self.decided)


class PartRules:
    """Checks one part, and computes the bound of each of its leaves."""

    def __init__(
        self,
        whole: Neighbours,
        nodes: Sequence[Sequence[Label]],
        unpaid: Mapping[Label, Exact],
        used: set[Label],
    ) -> None:
        """Raise unless the nodes form a minor that avoids `used`, and add its vertices to that."""
        vertices = [v for node in nodes for v in node]
        if shared := [v for v in vertices if v in used]:
            raise RuleError(
                "part",
                f"{quote(shared[0])} is in an earlier part too",
                shared[:MAX_VERTICES_REPORTED],
            )
        try:
            self.graph, _ = minor(whole, vertices, nodes)
        except NoMinorError as error:
            raise RuleError("part", str(error)) from None
        used.update(vertices)
        self._costs = node_costs(nodes, unpaid)
        self._unit = cost_gcd(self._costs)
        self.walk = TreeWalk()

    def branch(self, v: Label) -> None:
        if v not in self.graph:
            raise RuleError(
                "tree", f"{quote(v)} is branched on, but names no node of the part", [v]
            )
        self.walk.branch(v)

    def close_leaf(self, dual_values: Iterable[tuple[Inequality | CutAdded, Exact]]) -> Exact:
        """Return the bound that these dual values prove for the current subproblem, and move on."""
        self.walk.require_open()
        value, costs, decided = ZERO, self._costs, self.walk.decided
        paid: dict[Label, Exact] = {}
        for inequality, y in dual_values:
            if y < 0:
                raise RuleError("tree", f"a dual value is negative: {y}")
            value += inequality.rhs * y
            for v, a in inequality.coefficients.items():
                paid[v] = paid.get(v, ZERO) + a * y
        value += sum([costs[v] - paid.get(v, ZERO) for v, taken in decided.items() if taken])
        value += sum([costs[v] - p for v, p in paid.items() if p > costs[v] and v not in decided])
        self.walk.close_leaf()
        return value

    def rounded_up(self, bound: Exact) -> Exact:
        """Round a bound up to a multiple of the costs' greatest common divisor, as any cost is."""
        return -(-bound // self._unit) * self._unit

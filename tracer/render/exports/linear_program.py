"""The constraints and dual values that prove a trace's best lower bound, for the proof formats.

Without an improved bound, they are the working LP of the paper (Section 5.1) and its y. An improved
bound has its own dual values, and adds cuts and the bounds x <= 1. It may also have parts: minors
of the graph that are bounded by branch and bound, at the costs that the dual solution leaves
unpaid. A node of a part stands for one or more vertices of the graph.
"""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import NamedTuple

from core.events import CutAdded, Exact, Label
from tracer.state.fold import State
from tracer.state.improvement import PartProof, node_costs
from tracer.state.ledger import ZERO


class Constraint(NamedTuple):
    """The inequality `coefficients` · x >= `rhs`, with its dual value `y`."""

    name: str
    kind: str
    coefficients: Mapping[Label, Exact]
    rhs: Exact
    y: Exact
    cut: CutAdded | None = None
    """The event that added it, if it is a cut."""


class PartVariables(NamedTuple):
    """A part of the proof, with a cost and an LP variable for each of its nodes."""

    proof: PartProof
    costs: dict[Label, Exact]
    variables: dict[Label, int]
    """A node of one vertex shares that vertex's variable. Any other node has its own."""

    @property
    def merged_nodes(self) -> list[tuple[Label, ...]]:
        """The nodes that have more than one vertex."""
        return [node for node in self.proof.opened.nodes if len(node) > 1]


def constraints_of(state: State) -> Iterator[Constraint]:
    """Yield the constraints outside the parts, with x <= 1 written as -x >= -1.

    Each has all its coefficients, so this can take quadratic time.
    """
    in_full = zip(state.ledger.inequalities_in_full(), dual_values_of_run(state), strict=True)
    for number, ((event, coefficients, _), y) in enumerate(in_full, 1):
        yield Constraint(f"{event.kind}{number}", event.kind, coefficients, event.rhs, y)
    yield from added_constraints(state)


def dual_values_of_run(state: State) -> list[Exact]:
    """Return the y that the best bound gives to each inequality of the paper's run."""
    proof, ys = state.improvement.proof, state.ledger.ys
    if proof.closing is None:
        return ys
    return [proof.dual_values.get(number, ZERO) for number in range(1, len(ys) + 1)]


def added_constraints(state: State) -> Iterator[Constraint]:
    """Yield the cuts and the bounds x <= 1 that an improved bound has outside its parts."""
    proof = state.improvement.proof
    for number, cut in enumerate(proof.cuts, 1):
        yield Constraint(f"cut{number}", cut.kind, cut.coefficients, cut.rhs, cut.y, cut)
    if proof.closing is not None:
        for number, (v, y) in enumerate(proof.closing.upper.items(), 1):
            yield Constraint(f"most{number}", "upper", {v: Exact(-1)}, Exact(-1), y)


def parts_of(state: State) -> list[PartVariables]:
    """Return the parts of the proof with their variables.

    The vertices are numbered from 0 in the order of their declaration, and merged nodes follow.
    """
    proofs = state.improvement.proof.parts
    if not proofs:
        return []
    unpaid = dict(state.costs)
    for constraint in constraints_of(state):
        if constraint.y:
            for v, a in constraint.coefficients.items():
                unpaid[v] -= a * constraint.y
    variable_of = {v: i for i, v in enumerate(state.costs)}
    unused = count(len(state.costs))
    parts = []
    for proof in proofs:
        nodes = [node for node in proof.opened.nodes if node]
        variables = {
            node[0]: next(unused) if len(node) > 1 else variable_of[node[0]] for node in nodes
        }
        parts.append(PartVariables(proof, node_costs(nodes, unpaid), variables))
    return parts

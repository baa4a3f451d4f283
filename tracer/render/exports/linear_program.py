"""The LP and the dual solution that prove a trace's best bound."""

from collections.abc import Iterator, Mapping
from itertools import count
from typing import NamedTuple

from core.events import CutAdded, Exact, Label
from tracer.state.fold import State
from tracer.state.improvement import PartProof, node_costs
from tracer.state.ledger import ZERO


class Constraint(NamedTuple):
    name: str
    kind: str
    coefficients: Mapping[Label, Exact]
    rhs: Exact
    y: Exact
    cut: CutAdded | None = None


class PartVariables(NamedTuple):
    """A part of the proof, for the formats that have only variables and rows."""

    proof: PartProof
    costs: dict[Label, Exact]
    variables: dict[Label, int]
    """Of each node. A node of one vertex has that vertex's, and the others get further ones."""

    @property
    def merged(self) -> list[tuple[Label, ...]]:
        return [node for node in self.proof.opened.nodes if node[1:]]


def rows_of(state: State) -> Iterator[Constraint]:
    """Each in full, which can take quadratic time. x <= 1 is the row -x >= -1."""
    proof = state.improvement.proof
    for number, (event, row, y) in enumerate(state.ledger.in_full(), 1):
        price = y if proof.closing is None else proof.prices.get(number, ZERO)
        yield Constraint(f"{event.kind}{number}", event.kind, row, event.rhs, price)
    for number, cut in enumerate(proof.cuts, 1):
        yield Constraint(f"cut{number}", cut.kind, cut.coefficients, cut.rhs, cut.y, cut)
    for number, (v, z) in enumerate(proof.closing.upper.items() if proof.closing else (), 1):
        yield Constraint(f"most{number}", "upper", {v: Exact(-1)}, Exact(-1), z)


def parts_of(state: State) -> list[PartVariables]:
    """The vertices are the variables from 0, in the order of their declaration."""
    if not (proofs := state.improvement.proof.parts):
        return []
    unpaid = dict(state.costs)
    for row in rows_of(state):
        for v, a in row.coefficients.items() if row.y else ():
            unpaid[v] -= a * row.y
    index, further = {v: i for i, v in enumerate(state.costs)}, count(len(state.costs))
    parts = []
    for proof in proofs:
        nodes = [node for node in proof.opened.nodes if node]
        variables = {node[0]: next(further) if node[1:] else index[node[0]] for node in nodes}
        parts.append(PartVariables(proof, node_costs(nodes, unpaid), variables))
    return parts

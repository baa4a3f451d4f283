"""Rules for one part of an improved bound: its minor, its cases, and the bound of each."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol

from core.events import Exact, Label
from tracer.state.graph import Neighbours
from tracer.state.improvement import node_costs, unit_of
from tracer.state.ledger import ZERO
from tracer.state.minors import NoMinorError, minor
from tracer.verify.rules import RuleError, named


class Inequality(Protocol):
    @property
    def coefficients(self) -> Mapping[Label, Exact]: ...
    @property
    def rhs(self) -> Exact: ...


class Cases:
    """Follows a tree in which each split comes first, then its half with the node, then without."""

    def __init__(self) -> None:
        self.decided: dict[Label, bool] = {}
        """In the case that is due: whether each node is taken, in the order of the splits."""
        self.covered = False

    def split(self, v: Label) -> None:
        self.require_open()
        if v in self.decided:
            raise RuleError("tree", f"{named(v)} is split on, but is decided already", [v])
        self.decided[v] = True

    def close(self) -> None:
        while self.decided:
            v, taken = self.decided.popitem()
            if taken:
                self.decided[v] = False
                return
        self.covered = True

    def require_open(self) -> None:
        if self.covered:
            raise RuleError("tree", "the leaves cover every case of the part already")

    def require_covered(self) -> None:
        if not self.covered:
            said = [f"{named(v)} {'in' if taken else 'out'}" for v, taken in self.decided.items()]
            case = f"the case with {', '.join(said[-8:])}" if said else "the part"
            raise RuleError("tree", f"no leaf covers {case}", self.decided)


class PartRules:
    """A hitting set of the input takes a hitting set of the minor, and pays at least its cost."""

    def __init__(
        self,
        whole: Neighbours,
        nodes: Sequence[Sequence[Label]],
        unpaid: Mapping[Label, Exact],
        used: set[Label],
    ) -> None:
        """`used` has the vertices of the earlier parts, and gains these."""
        vertices = [v for node in nodes for v in node]
        if shared := [v for v in vertices if v in used]:
            raise RuleError("part", f"{named(shared[0])} is in an earlier part too", shared[:100])
        try:
            self.graph, _ = minor(whole, vertices, nodes)
        except NoMinorError as error:
            raise RuleError("part", str(error)) from None
        used.update(vertices)
        self._costs = node_costs(nodes, unpaid)
        self._unit = unit_of(self._costs)
        self.cases = Cases()

    def split(self, v: Label) -> None:
        if v not in self.graph:
            raise RuleError("tree", f"{named(v)} is split on, but names no node of the part", [v])
        self.cases.split(v)

    def close(self, prices: Iterable[tuple[Inequality, Exact]]) -> Exact:
        """The case's bound: the sum of y rhs, and the least that the unpaid costs add to that."""
        self.cases.require_open()
        value, paid, costs, decided = ZERO, dict[Label, Exact](), self._costs, self.cases.decided
        for row, y in prices:
            if y < 0:
                raise RuleError("tree", f"a price is negative: {y}")
            value += row.rhs * y
            for v, a in row.coefficients.items():
                paid[v] = paid.get(v, ZERO) + a * y
        value += sum([costs[v] - paid.get(v, ZERO) for v, taken in decided.items() if taken])
        value += sum([costs[v] - p for v, p in paid.items() if p > costs[v] and v not in decided])
        self.cases.close()
        return value

    def rounded_up(self, bound: Exact) -> Exact:
        return -(-bound // self._unit) * self._unit

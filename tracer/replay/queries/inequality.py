"""Where the coefficients of one inequality come from, and its ratio term by term."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from attrs import frozen

from core import events
from core.events import Exact, InequalityAdded, Label, SupportChosen
from tracer.log.numbers import brief
from tracer.log.reader import Line
from tracer.state.fold import State
from tracer.state.graph import Bond, Cycle, VertexGroup
from tracer.state.ledger import ZERO
from tracer.verify.ratio_bounds import Bound, ratio_bound
from tracer.verify.trace.loads import DENSITY, LAMBDA, RHS_SHARE, Q, ring_edges, rings_through

_MOST_RINGS = 50
"""Through one edge. A legal sparsity inequality has one at most."""


@frozen
class Term:
    vertex: Label
    coefficient: Exact
    origin: str


@frozen
class Anatomy:
    seq: int
    event: InequalityAdded
    y: Exact | None
    terms: list[Term]
    """With the vertices of the support that have the coefficient 0."""
    rhs_origin: str
    answer: frozenset[Label]
    """X as the trace leaves it."""
    final: bool
    bound: Bound

    @property
    def counted(self) -> list[Term]:
        return [term for term in self.terms if term.coefficient and term.vertex in self.answer]

    @property
    def total(self) -> Exact:
        return sum((term.coefficient for term in self.counted), ZERO)

    @property
    def ratio(self) -> Exact | None:
        return self.total / self.event.rhs if self.event.rhs > 0 else None


def anatomy_of(lines: Iterable[Line], iteration: int) -> Anatomy:
    """One pass over the trace. Raises IndexError if it has too few inequalities."""
    state, support, found, y = State(), None, None, None
    for seq, (_, _, event) in enumerate(lines):
        state.apply(event)
        current = len(state.ledger.inequalities) == iteration
        if isinstance(event, InequalityAdded) and current:
            origins = _Origins(state, event, support)
            found = seq, event, list(origins.terms()), origins.of_rhs()
        elif isinstance(event, events.YRaised) and current and iteration:
            y = state.ledger.ys[-1]
        support = event if isinstance(event, SupportChosen) else None
    if found is None or state.start is None:
        raise IndexError(f"the trace has {len(state.ledger.inequalities):,} inequalities")
    seq, inequality, terms, rhs_origin = found
    bound = ratio_bound(state.start.algorithm, inequality.kind, state.start.vertices)
    answer, final = frozenset(state.chosen), state.finish is not None
    return Anatomy(seq, inequality, y, terms, rhs_origin, answer, final, bound)


class _Origins:
    """Says what each vertex is in H. If the trace is faulty, its coefficient may not suit that."""

    def __init__(self, state: State, event: InequalityAdded, support: SupportChosen | None) -> None:
        self._graph, self._residual = state.graph, state.ledger.residual
        self._row = state.ledger.series[event.kind].coefficients
        self._sparsity = event.kind == "sparsity"
        self._plain = event.kind == "diamond"
        graph = state.graph
        if self._sparsity:
            self._ends = dict.fromkeys(graph.branch)
            pieces = [
                (graph.branch[u].get(v, 0) if u in graph.branch else 0, list(bonds))
                for (u, v), bonds in graph.bonds.items()
            ]
        else:
            given = support.pieces if support else ()
            self._ends = dict.fromkeys(v for piece in given for v in piece.ends)
            pieces = [
                (piece.edges + len(piece.via), list(self._bonds(piece.via))) for piece in given
            ]
        self._bonds_held = {bond: None for _, bonds in pieces for bond in bonds}
        self._paired = {
            bond.spine: tuple(each.spine for each in bonds)
            for paths, bonds in pieces
            for bond in bonds
            if paths == 2 and not bond.cycles
        }
        self._rings: dict[Label, Counter[int]] = {}
        self._lengths: Counter[int] = Counter()
        if self._sparsity:
            self._count_rings()

    def _bonds(self, via: Iterable[Label]) -> Iterator[Bond]:
        parts = (self._graph.part_of.get(v) for v in via)
        return (part.bond for part in parts if part is not None and part.bond is not None)

    def _count_rings(self) -> None:
        branch, rings = self._graph.branch, {}
        for u, v in self._graph.reduced_edges():
            through = islice(rings_through(branch, (u, v), Q), _MOST_RINGS)
            for ring in [*through, *[(u, v)] * (branch[u][v] > 1)]:
                rings[frozenset(ring_edges(ring))] = ring
        for ring in rings.values():
            self._lengths[len(ring)] += 1
            for v in ring:
                self._rings.setdefault(v, Counter())[len(ring)] += 1

    def terms(self) -> Iterator[Term]:
        inner = (v for bond in self._bonds_held for part in bond.parts() for v in part.vertices)
        for v in dict.fromkeys([*self._ends, *inner, *self._row]):
            yield Term(v, self._row.get(v, ZERO), self._origin(v))

    def of_rhs(self) -> str:
        if not self._sparsity:
            return "every answer has a vertex of each diamond"
        graph = self._graph
        short = [
            f"{count} x {RHS_SHARE[length]} for {length}-cycles"
            for length, count in sorted(self._lengths.items())
        ]
        return " - ".join(
            [
                f"{graph.edge_count} edges",
                f"6/5 x ({len(graph.branch)} branch vertices - 1)",
                *short,
            ]
        )

    def _origin(self, v: Label) -> str:
        part = self._graph.part_of.get(v)
        if v in self._ends:
            return self._load(v) if self._sparsity else "branch vertex of the support"
        if part is None or part.bond not in self._bonds_held:
            return "outside the support, so it should have 0"
        if isinstance(part.holder, Cycle):
            return self._handle(part, part.holder.handles)
        if part in self._paired:
            return self._handle(part, self._paired[part])
        return "cut vertex of a double piece" if part.holder.cycles else "inside a simple piece"

    def _load(self, v: Label) -> str:
        degree, rings = self._graph.degree[v], sorted(self._rings.get(v, Counter()).elements())
        value = degree - sum(LAMBDA[length] for length in rings) - DENSITY
        shares = "".join(f" - {LAMBDA[length]} for a {length}-cycle" for length in rings)
        return f"branch vertex: degree {degree}{shares} - {DENSITY} = {value}"

    def _handle(self, part: VertexGroup, handles: tuple[VertexGroup, ...]) -> str:
        least = sorted(self._residual(handle.cheapest) for handle in handles)
        tied = len(least) == 2 and least[0] == least[1] and not self._plain
        values = f"t = {brief(least[0])}, " + (f"b = {brief(least[1])}" if least[1:] else "no b")
        if all(self._row.get(each.cheapest) == 1 for each in handles) and not (
            tied and self._sparsity
        ):
            return f"handle of the special cycle ({values})"
        side = "top" if self._residual(part.cheapest) == least[0] else "bottom"
        return (
            f"handle of a tied cycle ({values})" if tied else f"{side} handle of a cycle ({values})"
        )

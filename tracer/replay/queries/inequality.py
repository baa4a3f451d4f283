"""Break one inequality down: why each vertex has its coefficient, and what makes up the ratio.

This is for `diamonds explain --inequality`. A coefficient depends on where the vertex lies in the
support, by the rules of the paper's Section 5.2.3 for a blended inequality, and Sections 6.3 and
6.4 for a sparsity inequality. We name that place beside the coefficient that the trace states, and
do not check that the two agree. The *ratio* is the left-hand side at the set X that the run builds,
divided by the right-hand side.
"""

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
from tracer.verify.trace.loads import DENSITY, LAMBDA, RHS_SHARE, Q, cycle_edges, cycles_through

_MAX_CYCLES_PER_EDGE = 50
"""A valid sparsity inequality has at most one short cycle through an edge; a faulty one, many."""


@frozen
class Term:
    """A vertex, its coefficient, and in `origin` a phrase for its place in the support."""

    vertex: Label
    coefficient: Exact
    origin: str


@frozen
class InequalityBreakdown:
    """The breakdown of the inequality that `event` added at the position `seq`."""

    seq: int
    event: InequalityAdded
    y: Exact | None
    """Its dual value, or None if the trace does not raise it."""
    terms: list[Term]
    """This includes the vertices of the support that have the coefficient 0."""
    rhs_origin: str
    """A phrase or a formula that explains the right-hand side."""
    answer: frozenset[Label]
    """X as the trace leaves it, without any improvement."""
    final: bool
    """Whether the trace is finished."""
    bound: Bound
    """The paper's bound on the ratio."""

    @property
    def counted(self) -> list[Term]:
        """The terms that contribute to the left-hand side at X."""
        return [term for term in self.terms if term.coefficient and term.vertex in self.answer]

    @property
    def total(self) -> Exact:
        """The left-hand side at X."""
        return sum((term.coefficient for term in self.counted), ZERO)

    @property
    def ratio(self) -> Exact | None:
        """The left-hand side at X over the right-hand side, or None if that is not positive."""
        return self.total / self.event.rhs if self.event.rhs > 0 else None


def breakdown_of(lines: Iterable[Line], iteration: int) -> InequalityBreakdown:
    """Return the breakdown of an iteration's inequality, in one pass over the trace.

    Raise IndexError if the trace has no such inequality.
    """
    state = State()
    support = None
    found = None
    y = None
    for seq, (_, _, event) in enumerate(lines):
        state.apply(event)
        is_newest = len(state.ledger.inequalities) == iteration
        if is_newest and isinstance(event, InequalityAdded):
            origins = _Origins(state, event, support)
            found = seq, event, list(origins.terms()), origins.of_rhs()
        if is_newest and found and isinstance(event, events.YRaised):
            y = state.ledger.ys[-1]
        support = event if isinstance(event, SupportChosen) else None
    if found is None or state.start is None:
        raise IndexError(f"the trace has {len(state.ledger.inequalities):,} inequalities")
    seq, inequality, terms, rhs_origin = found
    return InequalityBreakdown(
        seq=seq,
        event=inequality,
        y=y,
        terms=terms,
        rhs_origin=rhs_origin,
        answer=frozenset(state.chosen),
        final=state.finish is not None,
        bound=ratio_bound(state.start.algorithm, inequality.kind, state.start.vertices),
    )


class _Origins:
    """Finds the place of each vertex in the support. `state` is just after `event`.

    The state groups the internal vertices that share a coefficient: those of one handle, and the
    cut vertices of one bond. In a bond that is a path, every internal vertex is a cut vertex.
    """

    def __init__(self, state: State, event: InequalityAdded, support: SupportChosen | None) -> None:
        self._graph = state.graph
        self._residual = state.ledger.residual
        self._coefficients = state.ledger.series[event.kind].coefficients
        self._sparsity = event.kind == "sparsity"
        self._ignores_ties = event.kind == "diamond"
        self._cycle_lengths_at: dict[Label, Counter[int]] = {}
        """For sparsity: how many short cycles of each length pass through each branch vertex."""
        self._cycle_lengths: Counter[int] = Counter()
        """For sparsity: how many short cycles of each length the reduced graph has."""
        if self._sparsity:
            self._branch_vertices = dict.fromkeys(self._graph.branch)
            pieces = list(self._pieces_of_whole_graph())
            self._count_short_cycles()
        else:
            stated = support.pieces if support else ()
            self._branch_vertices = dict.fromkeys(v for piece in stated for v in piece.ends)
            pieces = [(piece.edges + len(piece.via), self._bonds_of(piece)) for piece in stated]
        self._bonds = {bond: None for _, bonds in pieces for bond in bonds}
        self._parallel_paths = {
            bond.cut_vertices: tuple(each.cut_vertices for each in bonds)
            for paths, bonds in pieces
            for bond in bonds
            if paths == 2 and not bond.cycles
        }
        """A piece that is two parallel paths is a cycle. This maps each path to all its handles."""

    def terms(self) -> Iterator[Term]:
        """Yield a term for each vertex of the support, and for any other with a coefficient."""
        internal = (v for bond in self._bonds for group in bond.groups() for v in group.members)
        for v in dict.fromkeys([*self._branch_vertices, *internal, *self._coefficients]):
            yield Term(v, self._coefficients.get(v, ZERO), self._origin(v))

    def of_rhs(self) -> str:
        """Return a phrase or a formula that explains the right-hand side."""
        if not self._sparsity:
            return "every answer has a vertex of each diamond"
        graph = self._graph
        terms = [f"{graph.edge_count} edges", f"6/5 x ({len(graph.branch)} branch vertices - 1)"]
        for length, count in sorted(self._cycle_lengths.items()):
            terms.append(f"{count} x {RHS_SHARE[length]} for {length}-cycles")
        return " - ".join(terms)

    def _pieces_of_whole_graph(self) -> Iterator[tuple[int, list[Bond]]]:
        """Yield the number of reduced edges and the bonds of each piece that has a bond."""
        branch = self._graph.branch
        for (u, v), bonds in self._graph.bonds.items():
            edges = branch[u].get(v, 0) if u in branch else 0
            yield edges, list(bonds)

    def _bonds_of(self, piece: events.Piece) -> list[Bond]:
        groups = (self._graph.group_of.get(v) for v in piece.via)
        return [group.bond for group in groups if group is not None and group.bond is not None]

    def _count_short_cycles(self) -> None:
        """Count the cycles of at most Q edges in the reduced graph. A double edge is a cycle."""
        branch = self._graph.branch
        cycles_by_edges = {}
        for u, v in self._graph.reduced_edges():
            cycles = list(islice(cycles_through(branch, (u, v), Q), _MAX_CYCLES_PER_EDGE))
            if branch[u][v] > 1:
                cycles.append((u, v))
            for cycle in cycles:
                cycles_by_edges[frozenset(cycle_edges(cycle))] = cycle
        for cycle in cycles_by_edges.values():
            self._cycle_lengths[len(cycle)] += 1
            for v in cycle:
                self._cycle_lengths_at.setdefault(v, Counter())[len(cycle)] += 1

    def _origin(self, v: Label) -> str:
        if v in self._branch_vertices:
            return self._load(v) if self._sparsity else "branch vertex of the support"
        group = self._graph.group_of.get(v)
        if group is None or group.bond not in self._bonds:
            return "outside the support, so it should have 0"
        if isinstance(group.owner, Cycle):
            return self._handle(group, group.owner.handles)
        if group in self._parallel_paths:
            return self._handle(group, self._parallel_paths[group])
        return "cut vertex of a double piece" if group.owner.cycles else "inside a simple piece"

    def _load(self, v: Label) -> str:
        """Return the sum that gives a branch vertex's sparsity coefficient: its load less 6/5."""
        degree = self._graph.degree[v]
        lengths = sorted(self._cycle_lengths_at.get(v, Counter()).elements())
        value = degree - sum(LAMBDA[length] for length in lengths) - DENSITY
        shares = "".join(f" - {LAMBDA[length]} for a {length}-cycle" for length in lengths)
        return f"branch vertex: degree {degree}{shares} - {DENSITY} = {value}"

    def _handle(self, handle: VertexGroup, handles: tuple[VertexGroup, ...]) -> str:
        """Describe a handle. `handles` are those of its cycle that have internal vertices."""
        # The paper's t(C) and b(C): the least residual costs in the top and the bottom handle.
        least = sorted(self._residual(each.cheapest) for each in handles)
        bottom = f"b = {brief(least[1])}" if len(least) > 1 else "no b"
        values = f"t = {brief(least[0])}, {bottom}"
        tied = len(least) == 2 and least[0] == least[1] and not self._ignores_ties
        all_ones = all(self._coefficients.get(each.cheapest) == 1 for each in handles)
        # In a sparsity inequality, a tied cycle has 1 on both handles even if it is not special.
        if all_ones and not (tied and self._sparsity):
            return f"handle of the special cycle ({values})"
        if tied:
            return f"handle of a tied cycle ({values})"
        side = "top" if self._residual(handle.cheapest) == least[0] else "bottom"
        return f"{side} handle of a cycle ({values})"

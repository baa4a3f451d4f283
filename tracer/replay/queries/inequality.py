"""Break one inequality down: its support, piece by piece, and why each vertex has its coefficient.

A coefficient depends on where the vertex lies in the support, by the rules of the paper's Section
5.2.3 for a blended inequality, and Sections 6.3 and 6.4 for a sparsity inequality. We name that
place beside the coefficient that the trace states, and say so if a sum gives another number. The
*ratio* is the left-hand side at the set X that the run builds, divided by the right-hand side.

Everything is looked up in the replay's index, so the time depends on the size of the support and
not on the length of the run. The support of a sparsity inequality is all of the shaved graph H.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from core.events import Exact, Label, Piece, SupportChosen
from tracer.log import text
from tracer.replay.figures import up
from tracer.replay.index.history import NEVER
from tracer.replay.queries.pieces import BondWalker, Chain, cut_vertices
from tracer.replay.replay import Replay
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.system.errors import excerpt
from tracer.verify.ratio_bounds import ratio_bound
from tracer.verify.trace.contributions import GroupCopy, PieceCopy
from tracer.verify.trace.loads import DENSITY, LAMBDA, RHS_SHARE, Q, cycle_edges, cycles_through

_MAX_CYCLES_PER_EDGE = 50
"""A valid sparsity inequality has at most one short cycle through an edge; a faulty one, many."""

_NOT_DERIVED = "not derived, for lack of the reductions"
_DIFFERS = ", which is NOT what the trace has"


class ReducedGraph:
    """A reduced graph with its short cycles, of at most 5 edges. A double edge is such a cycle."""

    def __init__(self, graph: Neighbours) -> None:
        self.degrees = {v: sum(neighbours.values()) for v, neighbours in graph.items()}
        self.edge_count = sum(self.degrees.values()) // 2
        self.cycle_counts: Counter[int] = Counter()
        """How many short cycles there are of each length."""
        self.cycle_lengths_at: dict[Label, list[int]] = {}
        """The lengths of the short cycles through each vertex that lies on one."""
        cycles_by_edges = {}
        edges = [(u, v) for u, neighbours in graph.items() for v in neighbours if u < v]
        for u, v in edges:
            cycles = list(islice(cycles_through(graph, (u, v), Q), _MAX_CYCLES_PER_EDGE))
            if graph[u][v] > 1:
                cycles.append((u, v))
            for cycle in cycles:
                cycles_by_edges[frozenset(cycle_edges(cycle))] = cycle
        for cycle in sorted(cycles_by_edges.values(), key=len):
            self.cycle_counts[len(cycle)] += 1
            for v in cycle:
                self.cycle_lengths_at.setdefault(v, []).append(len(cycle))

    def load(self, v: Label) -> Exact:
        """Return the degree of a vertex, less a share for each short cycle through it."""
        return self.degrees[v] - sum((LAMBDA[i] for i in self.cycle_lengths_at.get(v, ())), ZERO)


class InequalityBreakdown:
    """The inequality of an iteration, counted from 1. Raise IndexError if the trace lacks it."""

    def __init__(self, replay: Replay, iteration: int) -> None:
        history = replay.history
        self._replay = replay
        self._last = last = replay.state_at(-1)
        if not 1 <= iteration <= last.inequality_count:
            raise IndexError(f"the trace has {last.inequality_count:,} inequalities")
        self.start = replay.start
        self.iteration = iteration
        self.seq = history.inequality_times[iteration - 1]
        self._state = replay.state_at(self.seq)
        self.event = history.state.ledger.inequalities[iteration - 1]
        self.is_sparsity = self.event.kind == "sparsity"
        before = replay.recorded(self.seq - 1)
        chosen = before if isinstance(before, SupportChosen) else None
        self.support = None if self.is_sparsity else chosen
        """The event that chose the support. A sparsity inequality has none."""
        self.coefficients = history.payments.in_full(iteration)
        """The coefficients that are not 0."""
        raised = history.raised_at(iteration) is not None
        self.y = history.state.ledger.ys[iteration - 1] if raised else None
        """The dual value, or None if the trace does not raise it."""
        self.final = replay.paper_run_is_over
        """Whether X is the answer of the paper's run, and will not change."""
        self.bound = ratio_bound(self.start.algorithm, self.event.kind, self.start.vertices)
        """The paper's bound on the ratio."""

    @cached_property
    def missing_reduction(self) -> str | None:
        """A sentence on why the coefficients cannot be derived, or None if they can.

        They depend on the reduced graph, so a trace without its reductions would give wrong ones.
        """
        if (fault := next(self._reduction_faults(), None)) is None:
            return None
        return (
            f"The trace's reductions are missing or wrong: {fault}. So the coefficients and the "
            "count cannot be derived. The checker says at which event the trace goes wrong."
        )

    @cached_property
    def branch_vertices(self) -> dict[Label, None]:
        """The branch vertices of the support."""
        if self.is_sparsity:
            state = self._state
            return dict.fromkeys(v for v in state.vertices if state.role(v) == "branch")
        stated = self.support.pieces if self.support else ()
        return dict.fromkeys(v for piece in stated for v in piece.ends)

    @cached_property
    def pieces(self) -> list[PieceCopy]:
        """The pieces of the support, with their internal vertices."""
        walker = BondWalker(self._replay.history.neighbours, self._state, NEVER)
        stated: list[Piece] = list(self.support.pieces) if self.support else []
        if self.is_sparsity:
            stated = walker.pieces_among(self.branch_vertices, at_hubs=True)
        return [self._copy(piece, walker.chains_of(piece)) for piece in stated]

    @cached_property
    def vertices(self) -> list[Label]:
        """The vertices of the support, even with the coefficient 0, and any other that has one."""
        return list(dict.fromkeys([*self.branch_vertices, *self._places, *self.coefficients]))

    @cached_property
    def answer(self) -> frozenset[Label]:
        """Those of `vertices` that are in X as the trace leaves it, without any improvement."""
        return frozenset(filter(self._last.is_chosen, self.vertices))

    @cached_property
    def left_side(self) -> Exact:
        """The left-hand side at X."""
        return sum(map(self.coefficient, self.answer), ZERO)

    @property
    def ratio(self) -> Exact | None:
        """The left-hand side at X over the right-hand side, or None if that is not positive."""
        return self.left_side / self.event.rhs if self.event.rhs > 0 else None

    @cached_property
    def reduced_graph(self) -> ReducedGraph:
        """For a sparsity inequality: the reduced graph that it is computed from."""
        return ReducedGraph({v: self._state.reduced_neighbours(v) for v in self.branch_vertices})

    def coefficient(self, v: Label) -> Exact:
        """Return the coefficient of any vertex."""
        return self.coefficients.get(v, ZERO)

    def rhs_origin(self) -> str:
        """Return a phrase or a formula that explains the right-hand side."""
        if not self.is_sparsity:
            return "every answer has a vertex of each diamond"
        if self.missing_reduction:
            return _NOT_DERIVED
        graph = self.reduced_graph
        terms = [f"{graph.edge_count} edges", f"6/5 x ({len(graph.degrees)} branch vertices - 1)"]
        value = graph.edge_count - DENSITY * (len(graph.degrees) - 1)
        for length, count in graph.cycle_counts.items():
            terms.append(f"{count} x {RHS_SHARE[length]} for {length}-cycles")
            value -= count * RHS_SHARE[length]
        formula = " - ".join(terms)
        return formula if value == self.event.rhs else f"{formula} = {value}{_DIFFERS}"

    def origin(self, v: Label) -> str:
        """Return a phrase for the place of a vertex in the support, which sets its coefficient."""
        if self.missing_reduction:
            return _NOT_DERIVED
        if v in self.branch_vertices:
            return self._load(v) if self.is_sparsity else "branch vertex of the support"
        return self._places.get(v, "outside the support, so it should have 0")

    def _reduction_faults(self) -> Iterator[str]:
        """Yield each way in which the graph is not reduced as this inequality needs."""
        if self.is_sparsity:
            for v in self.branch_vertices:
                edges = self._state.reduced_neighbours(v).values()
                if len(edges) <= 2 and max(edges, default=0) <= 2:
                    neighbours = text.count(len(edges), "neighbour")
                    yield f"{excerpt(v)} is still a branch vertex, with only {neighbours}"
            return
        walker = BondWalker(self._replay.history.neighbours, self._state, NEVER)
        for piece in self.support.pieces if self.support else ():
            if not all(segment.known for chain in walker.chains_of(piece) for segment in chain):
                ends = " and ".join(map(excerpt, piece.ends))
                yield f"the support has a bond between {ends} that no reduction has made"

    def _copy(self, piece: Piece, chains: list[Chain]) -> PieceCopy:
        """Return a piece as the checker copies it, without any bond that a faulty trace made up."""

        def group(vertices: list[Label]) -> GroupCopy:
            return tuple(vertices), self.coefficient(vertices[0]) if vertices else ZERO

        chains = [chain for chain in chains if all(segment.known for segment in chain)]
        cycles = tuple(
            tuple(group(handle) for handle in segment.handles if handle)
            for chain in chains
            for segment in chain
            if segment.handles
        )
        joints = [v for chain in chains for v in cut_vertices(chain)]
        return PieceCopy(piece.ends, group(joints), cycles, self.is_sparsity)

    @cached_property
    def _places(self) -> dict[Label, str]:
        """A phrase for the place of each internal vertex of the support."""
        places: dict[Label, str] = {}
        for piece in self.pieces:
            joints, _ = piece.cut_vertices
            place = "cut vertex of a double piece" if piece.cycles else "inside a simple piece"
            places.update(dict.fromkeys(joints, place))
            for cycle in piece.cycles:
                for (handle, _), place in zip(cycle, self._handle_places(cycle), strict=True):
                    places.update(dict.fromkeys(handle, place))
        return places

    def _load(self, v: Label) -> str:
        """Return the sum that gives a branch vertex's sparsity coefficient: its load less 6/5."""
        graph = self.reduced_graph
        lengths = graph.cycle_lengths_at.get(v, ())
        shares = "".join(f" - {LAMBDA[length]} for a {length}-cycle" for length in lengths)
        value = graph.load(v) - DENSITY
        phrase = f"branch vertex: degree {graph.degrees[v]}{shares} - {DENSITY} = {value}"
        return phrase if value == self.coefficient(v) else phrase + _DIFFERS

    def _handle_places(self, handles: tuple[GroupCopy, ...]) -> list[str]:
        """Describe those handles of one cycle that have internal vertices."""
        if not handles:
            return []
        least = [Exact(min(map(self._state.residual, vertices))) for vertices, _ in handles]
        # These are the paper's t(C) and b(C): the least residual costs in the top and the bottom.
        bottom = f"b = {up(max(least))}" if len(least) > 1 else "no b"
        values = f"t = {up(min(least))}, {bottom}"
        tied = len(least) == 2 and least[0] == least[1] and self.event.kind != "diamond"
        # In a sparsity inequality, a tied cycle has 1 on both handles even if it is not special.
        if all(a == 1 for _, a in handles) and not (tied and self.is_sparsity):
            return [f"handle of the special cycle ({values})"] * len(handles)
        if tied:
            return [f"handle of a tied cycle ({values})"] * 2
        sides = ("top" if each == min(least) else "bottom" for each in least)
        return [f"{side} handle of a cycle ({values})" for side in sides]

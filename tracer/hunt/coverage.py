"""Tells from a run's own events which of the branches of `branches.py` it has reached.

The events are applied to the same state as in replay, and most branches are read from that state.
So a branch counts alike whether the run keeps its reduced graph or reduces afresh, and whether or
not an event names it: a run that reduces afresh never says what it has shaved.

Besides the branches there are *features*: finer combinations, such as the type of a support with
its numbers of pieces and of bonds. No report lists them. A hunt keeps the graphs that show a new
one, and varies those, as a coverage-guided fuzzer does.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import assert_never

from core import events
from core.events import Event, InequalityKind, Label
from tracer.generate.skeletons import SMALL
from tracer.hunt.branches import BRANCHES
from tracer.state.fold import State
from tracer.state.graph import Bond, Cycle, Graph, Neighbours, ends_of
from tracer.state.ledger import ZERO
from tracer.verify.trace.loads import Q, cycles_through

_MANY = 3
"""A feature does not tell counts apart from this number on."""


def reached(run: Iterable[Event]) -> Counter[str]:
    """Count the branches and the features of a run. Its events must break no rule."""
    observer = _Observer()
    for event in run:
        observer.feed(event)
    return observer.counts


class _Observer:
    """Follows one run, and looks at the state just before each event."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._state = State()
        self._algorithm = "nine"
        self._kind: InequalityKind | None = None
        """The kind of the latest inequality."""
        self._pieces: list[list[Cycle]] = []
        """The cycles of each piece of the latest support."""
        self._collisions = 0
        self._places: list[tuple[Label, str] | None] = []
        """For each vertex that has just joined X: the top of its triple and its handle, if any."""
        self._handles: dict[Label, tuple[Label, str]] = {}
        """The same for each vertex inside a handle of L, as it was before any of those joined."""
        self._unshaved: set[Label] | None = None
        """In a run that reduces afresh, H before a shaving that has not been counted yet."""

    def feed(self, event: Event) -> None:
        state = self._state
        if self._places and not isinstance(event, events.VertexTight):
            self._end_insertions()
        if self._unshaved is not None and not isinstance(event, _BEFORE_SHAVING):
            self._count_shaving(self._unshaved)
        self._observe(event)
        state.apply(event)
        if state.afresh and isinstance(event, _BEFORE_SHAVING):
            self._unshaved = set(state.graph)

    def _hit(self, branch: str, times: int = 1) -> None:
        if times and self._algorithm in BRANCHES[branch].algorithms:
            self.counts[branch] += times

    def _feature(self, *parts: object) -> None:
        self.counts[" ".join(map(str, parts))] += 1

    def _observe(self, event: Event) -> None:
        state = self._state
        match event:
            case events.RunStarted():
                self._algorithm = event.algorithm
            case events.ReductionApplied(kind="afresh"):
                self._hit("reduction: bond", len(set(state.graph)) - len(event.vertices))
            case events.ReductionApplied():
                self._hit(f"reduction: {event.kind}", len(event.vertices))
            case events.SupportChosen():
                self._support(event)
            case events.InequalityAdded():
                self._inequality(event)
            case events.YRaised() if self._kind != "diamond":
                self._hit(f"raise: {self._kind}, {event.stopped_by}")
                is_fraction = event.y.denominator > 1
                self._hit("raise: blended, to a fraction", self._kind == "blended" and is_fraction)
                self._collisions = 0
            case events.Collision():
                self._collisions += 1
                self._hit("raise: several collisions", self._collisions == 2)
            case events.ListUpdated():
                self._hit(f"list: pass {event.pass_number}", bool(event.added or event.removed))
                hit = {self._handles[v][0] for v in state.x if v in self._handles}
                shaved = [triple for triple in event.removed if triple.top not in hit]
                self._hit("list: a triple is shaved off", len(shaved))
            case events.VertexTight():
                if not self._places:
                    self._find_handles()
                self._places.append(self._handles.get(event.vertex))
                self._hit("tight: at cost 0", not state.costs[event.vertex])
            case events.ReverseDelete():
                self._hit("reverse delete: kept" if event.kept else "reverse delete: dropped")
            case events.RunFinished():
                self._hit("run: no diamond", self._kind is None and not event.hitting_set)
            case (
                events.VerticesDeclared()
                | events.EdgesDeclared()
                | events.YRaised()
                | events.AnswerImproved()
                | events.CutAdded()
                | events.InequalitiesReused()
                | events.PartOpened()
                | events.Branched()
                | events.LeafClosed()
                | events.BoundImproved()
            ):
                pass
            case _:
                assert_never(event)

    def _count_shaving(self, before: set[Label]) -> None:
        """Shave H, and count what the local rules remove apart from what needs the blocks."""
        state = self._state
        self._unshaved = None
        state.shave()
        gone = before.difference(state.graph)
        if gone:
            left = _left_by_local_rules(state.graph.input, before)
            self._hit("reduction: shave", len(gone - left))
            self._hit("reduction: block_shave", len(gone & left))

    def _support(self, event: events.SupportChosen) -> None:
        graph = self._state.graph
        self._pieces = []
        edges = bond_count = 0
        for piece in event.pieces:
            bonds = [bond for v in piece.via if (bond := graph.group_of[v].bond) is not None]
            edges += piece.edges + sum(bond.width for bond in bonds)
            bond_count += len(bonds)
            if event.support_type == 2:
                self._pieces.append(_cycles_of(piece.ends, piece.edges, bonds))
        self._hit(f"support: type {event.support_type}")
        self._hit("support: 9 edges or more", edges >= SMALL)
        self._hit("support: necklace of 9 edges", event.support_type == 2 and edges >= SMALL)
        self._hit("support: modified", event.modified or self._is_restricted_by_list(event))
        tops = {graph.group_of.get(triple.top) for triple in self._state.triples.values()}
        handles = [h for cycles in self._pieces for cycle in cycles for h in cycle.handles]
        self._hit("support: with a cycle of L", not tops.isdisjoint(handles))
        pieces = min(len(event.pieces), SMALL + 1)
        self._feature("support", event.support_type, pieces, min(bond_count, _MANY))

    def _is_restricted_by_list(self, event: events.SupportChosen) -> bool:
        """Return whether S leaves out one of many paths, of which two are the handles of a triple.

        Then it could have held the bottom handle without the top. A program may avoid that from the
        start, and never call a support modified.
        """
        graph = self._state.graph
        ends = {ends_of(*piece.ends) for piece in event.pieces}
        if len(ends) > 1:
            return False
        ((u, v),) = ends
        paths = graph.input_edges(u, v) + len(graph.bonds.get((u, v), ()))
        taken = sum(piece.edges + len(piece.via) for piece in event.pieces)
        return taken < paths and any(
            triple.bottom is not None and ends_of(*triple.ends) == (u, v)
            for triple in self._state.triples.values()
        )

    def _inequality(self, event: events.InequalityAdded) -> None:
        kind, previous = event.kind, self._kind
        self._kind = kind
        self._hit(f"inequality: {kind}")
        bonds = [bond for between in self._state.graph.bonds.values() for bond in between]
        self._hit("reduction: double bond", any(bond.cycles for bond in bonds))
        if kind == "diamond":
            return
        self._hit(f"inequality: {kind}, as changes", event.base is not None)
        if previous not in (None, kind):
            self._hit(f"inequality: {kind}, after {previous}")
        if kind == "sparsity":
            self._sparsity(bonds)
        else:
            self._cycles(kind, [cycle for cycles in self._pieces for cycle in cycles])

    def _sparsity(self, bonds: list[Bond]) -> None:
        graph = self._state.graph
        short: set[frozenset[Label]] = set()
        for ends in graph.reduced_edges():
            short.update(map(frozenset, cycles_through(graph.branch, ends, Q)))
            if graph.branch[ends[0]][ends[1]] == 2:
                short.add(frozenset(ends))
                between = list(graph.bonds.get(ends, ()))
                self._cycles("sparsity", _cycles_of(ends, graph.input_edges(*ends), between))
                paths = [bond for bond in between if not bond.cycles]
                self._hit("inequality: sparsity, two parallel paths", bool(paths))
                self._hit("inequality: sparsity, two parallel edges", not between)
        self._hit("inequality: sparsity, no short cycle", not short)
        for length in {len(cycle) for cycle in short}:
            self._hit(f"inequality: sparsity, cycle of length {length}")
        through: dict[Label, list[int]] = {v: [] for v in graph.branch}
        for cycle in short:
            for v in cycle:
                through[v].append(len(cycle))
        crossing = any(len(lengths) > 1 for lengths in through.values())
        self._hit("inequality: sparsity, vertex on two short cycles", crossing)
        for load in {(graph.degree[v], *sorted(lengths)) for v, lengths in through.items()}:
            self._feature("load", *load)
        self._hit("inequality: sparsity, simple bond", any(not bond.cycles for bond in bonds))
        self._hit("inequality: sparsity, double bond", any(bond.cycles for bond in bonds))

    def _cycles(self, kind: InequalityKind, cycles: Sequence[Cycle]) -> None:
        """Count the kinds of cycle among those that share one special cycle."""
        residual = self._state.ledger.residual
        least = [[residual(v) for v in cycle.cheapest_vertices()] for cycle in cycles]
        tied = sum(len(costs) == 2 and costs[0] == costs[1] for costs in least)
        untied = sum(len(costs) == 2 for costs in least) - tied
        one_trivial = sum(len(costs) == 1 for costs in least)
        two_trivial = least.count([])
        # The first tied cycle is special, so only a second one shows the coefficients of a tie.
        self._hit(f"inequality: {kind}, with a tie", tied > 1)
        self._hit(f"inequality: {kind}, tied and untied cycles", bool(tied and untied))
        self._hit(f"inequality: {kind}, several untied cycles", untied > 1)
        self._hit(f"inequality: {kind}, a trivial handle", bool(one_trivial) and len(cycles) > 1)
        self._hit(f"inequality: {kind}, two trivial handles", bool(two_trivial))
        self._feature(kind, min(tied, 2), min(untied, 2), min(one_trivial, 2), min(two_trivial, 1))

    def _find_handles(self) -> None:
        group_of = self._state.graph.group_of
        self._handles = {}
        for triple in self._state.triples.values():
            for name, side in ((triple.top, "top"), (triple.bottom, "bottom")):
                if name is not None and name in group_of:
                    self._handles |= dict.fromkeys(group_of[name].members, (triple.top, side))

    def _end_insertions(self) -> None:
        places, self._places = self._places, []
        tops = {place[0] for place in places if place is not None and place[1] == "top"}
        both = tops & {place[0] for place in places if place is not None and place[1] == "bottom"}
        outside = None in places
        self._hit("tight: several at once", len(places) > 1)
        self._hit("tight: inside and outside L", outside and bool(tops))
        self._hit("tight: both handles", bool(both))
        self._hit("tight: both handles, and another top", bool(both and tops - both))
        self._feature("tight", self._kind, outside, min(len(both), 2), min(len(tops - both), 2))


_BEFORE_SHAVING = (events.VerticesDeclared, events.EdgesDeclared, events.VertexTight)


def _cycles_of(ends: tuple[Label, Label], edges: int, bonds: Sequence[Bond]) -> list[Cycle]:
    """Return the cycles of a simple or double piece that has these input edges and bonds."""
    if edges + len(bonds) == 2:
        return [Cycle(ends, tuple(bond.cut_vertices for bond in bonds))]
    return [cycle for bond in bonds for cycle in bond.cycles]


def _left_by_local_rules(input_graph: Neighbours, vertices: set[Label]) -> set[Label]:
    """Return those of the vertices that lazy shaving leaves of the graph that they induce."""
    graph = Graph(lambda v: ZERO)
    queue = sorted(vertices)
    for v in queue:
        graph.add_vertex(v)
    for u in queue:
        for v, count in input_graph[u].items():
            for _ in range(count if u < v and v in vertices else 0):
                graph.add_edge(u, v)
    for v in queue:
        if graph.can_shave(v):
            queue += graph.branch[v]
            graph.delete(v)
        elif graph.can_splice(v):
            queue += graph.branch[v]
            graph.splice(v)
    return set(graph)

"""The rules of `--audit`: the paper's finer claims, most at the price of a pass over the graph."""

from collections import Counter
from collections.abc import Iterator, Set

from attrs import frozen

from core.events import Exact, InequalityAdded, Label, ReverseDelete, RunStarted
from tracer.state.blocks import Remainder, in_diamonds
from tracer.state.fold import State
from tracer.state.graph import Bond, Ends, VertexGroup
from tracer.state.ledger import ZERO
from tracer.verify.ratio_bounds import size_bound
from tracer.verify.rules import RuleError, listed, named
from tracer.verify.trace.loads import ring_edges, rings_through
from tracer.verify.trace.support import Support

SMALL = 9

Weighted = tuple[tuple[Label, ...], Exact]
"""Vertices that share a coefficient."""


@frozen
class _Piece:
    """The inside of a piece as one inequality saw it."""

    ends: Ends
    cut_vertices: Weighted
    cycles: tuple[tuple[Weighted, ...], ...]
    sparsity: bool


class Audit:
    def __init__(self, state: State, start: RunStarted, cases: Counter[str]) -> None:
        self._state = state
        self._cases = cases
        self._start = start
        self._rewired = state.graph.follow_edges()
        self._pieces: dict[_Piece, InequalityAdded] = {}
        self._rest: Remainder | None = None

    def shaving(self) -> Iterator[RuleError]:
        state, graph = self._state, self._state.graph
        if self._start.options.shaving == "exact" and not state.afresh:
            self._cases["exact-shaving"] += 1
            marked = in_diamonds(graph.input_graph(v for v in state.costs if v not in state.x))
            if wrong := [v for v in state.costs if (v in marked) != (v in graph)]:
                text = f"H and the shaving of G - X differ in {listed(wrong)}"
                yield RuleError("exact-shaving", text, wrong)

    def support(self, support: Support) -> Iterator[RuleError]:
        """S is rooted by the way it is named: its pieces are whole bonds and input edges."""
        graph = self._state.graph
        ends = sorted(support.ends)
        # The paper's Algorithm 1 takes any diamond, induced or not.
        induced = not self._state.afresh or self._start.algorithm != "unweighted"
        self._cases.update({"support-induced": int(induced), "support-size": 1})
        for u in ends if induced else ():
            for v in sorted(v for v in graph.branch[u].keys() & support.ends.keys() if u < v):
                held = sum(piece.edges for piece in support.pieces if piece.ends == (u, v))
                if held != graph.input_edges(u, v):
                    text = f"S leaves out an edge between its vertices {named(u, v)}"
                    yield RuleError("support-induced", text, (u, v), held, graph.input_edges(u, v))
        bound = size_bound(self._start.algorithm, len(graph.branch))
        # The diamond behind a necklace has one more edge than the necklace has pieces.
        edges = len(support.pieces) + (support.event.support_type == 2)
        if not bound.allows(Exact(edges)):
            text = f"S comes from a diamond of more than {bound} edges"
            yield RuleError("support-size", text, ends, edges, int(float(bound)))

    def inequality(self, event: InequalityAdded, support: Support | None) -> Iterator[RuleError]:
        graph = self._state.graph
        if event.kind == "diamond":
            return
        if support is not None:
            pieces = [(piece.ends, piece.bonds, piece.width) for piece in support.pieces]
        else:
            pieces = [
                (ends, tuple(bonds), graph.branch[ends[0]][ends[1]])
                for ends, bonds in graph.bonds.items()
                if bonds
            ]
            self._cases["no-small-diamond"] += 1
            if (diamond := self._small_diamond()) is not None:
                text = f"the reduced graph has a diamond of at most {SMALL} edges"
                yield RuleError("no-small-diamond", f"{text} among {listed(diamond, 9)}", diamond)
        for ends, bonds, width in pieces:
            if bonds:
                self._pieces.setdefault(self._snapshot(event, ends, bonds, width), event)

    def decision(self, event: ReverseDelete) -> Iterator[RuleError]:
        """A vertex that an earlier, smaller remainder needed is needed still."""
        state, v = self._state, event.vertex
        if not event.kept:
            return
        self._cases["reverse-decision"] += 1
        if self._rest is None or not self._rest.needs(state.graph.input[v]):
            chosen = set(state.chosen)
            self._rest = Remainder(state.graph.input_graph(state.costs.keys() - chosen))
            if not self._rest.needs(state.graph.input[v]):
                text = f"{named(v)} is kept, but at that moment the rest of X hits every diamond"
                yield RuleError("reverse-decision", text, [v], "kept", "not needed")

    def contributions(self, chosen: Set[Label], excused: Set[Label]) -> Iterator[RuleError]:
        self._cases["piece-contribution"] += len(self._pieces)
        for piece, event in self._pieces.items():
            if (breach := _judge_piece(piece, chosen, excused, event)) is not None:
                yield breach

    def _small_diamond(self) -> list[Label] | None:
        """A diamond is the union of the two of its cycles that pass through any one edge."""
        branch = self._state.graph.branch
        for u, v in dict.fromkeys(next(self._rewired)):
            if v not in branch.get(u, ()):
                continue
            seen: list[set[Ends]] = []
            for ring in rings_through(branch, (u, v), SMALL - 1):
                edges = ring_edges(ring)
                if any(branch[a][b] > 1 for a, b in edges):
                    return sorted(ring)
                for other in seen:
                    if len(edges | other) <= SMALL:
                        return sorted({w for edge in edges | other for w in edge})
                seen.append(edges)
        return None

    def _snapshot(
        self, event: InequalityAdded, ends: Ends, bonds: tuple[Bond, ...], width: int
    ) -> _Piece:
        row = self._state.ledger.series[event.kind].coefficients

        def weighted(part: VertexGroup) -> Weighted:
            return tuple(part.vertices), row.get(part.vertices[0], ZERO)

        sparsity = event.kind == "sparsity"
        if bonds[0].width < width:
            return _Piece(ends, ((), ZERO), (tuple(weighted(b.spine) for b in bonds),), sparsity)
        cycles = tuple(tuple(map(weighted, cycle.handles)) for cycle in bonds[0].cycles)
        return _Piece(ends, weighted(bonds[0].spine), cycles, sparsity)


def _judge_piece(
    piece: _Piece, chosen: Set[Label], excused: Set[Label], event: InequalityAdded
) -> RuleError | None:
    """The four ways in which a minimal X meets a piece, and what each may contribute."""

    def hits(part: Weighted) -> int:
        return sum(v in chosen for v in part[0])

    parts = [piece.cut_vertices, *(handle for cycle in piece.cycles for handle in cycle)]
    inside = [v for vertices, _ in parts for v in vertices if v in chosen]
    if not inside:
        return None
    per_cycle = [[hits(handle) for handle in cycle] for cycle in piece.cycles]
    where = f"the piece between {named(*piece.ends)} in iteration {event.iteration}"
    severed = hits(piece.cut_vertices) == len(inside) == 1 or (
        [1, 1] in per_cycle and len(inside) == 2
    )
    narrowed = len(inside) == len(per_cycle) and all(sum(cycle) == 1 for cycle in per_cycle)
    if not (severed or narrowed) or not chosen.isdisjoint(piece.ends):
        text = f"the answer meets {where} in {listed(inside)}, which is none of the four ways"
        return RuleError("piece-contribution", text, inside)
    if piece.sparsity:
        allowed = 2 if severed and piece.cycles else 1
    else:
        special = any(cycle and all(a == 1 for _, a in cycle) for cycle in piece.cycles)
        allowed = 2 if special else 1
    counted = (a for vertices, a in parts for v in vertices if v in chosen and v not in excused)
    if (total := sum(counted, ZERO)) > allowed:
        text = f"{listed(inside)} contribute too much in {where}"
        return RuleError("piece-contribution", text, inside, total, allowed)
    return None

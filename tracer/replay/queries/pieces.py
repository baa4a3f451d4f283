"""Expand the pieces of a support graph into chains of edges and cycles, to draw or explain it.

A piece is what lies between two adjacent branch vertices of the support (Section 5.2.1 of the
paper). It consists of input edges and bonds, and a trace names a bond by just one of its internal
vertices. A search from that vertex finds the others. Each block of the bond is then an edge or a
cycle, and together they form a chain from one end to the other (Section 3.2). The time is linear in
the size of the bonds, and is limited by a budget.
"""

from collections.abc import Collection, Iterable
from itertools import islice
from typing import NamedTuple

from core.events import Label, Piece
from tracer.replay.queries.subgraphs import induced, neighbours_among
from tracer.replay.snapshot import Snapshot
from tracer.state.blocks import blocks
from tracer.state.graph import Ends, Neighbours, ends_of

_MAX_NEIGHBOURS = 200
"""Bonds are looked for at only this many neighbours of a branch vertex."""
_SHORT_BOND = 8
"""A bond with at most this many internal vertices is followed even if the budget is spent."""
_MAX_MISSING_EDGES = 2
"""Of the parallel edges that a faulty trace claims but the input lacks, this many are shown."""


class Segment(NamedTuple):
    """One link of a chain: an edge or a cycle between `start` and `end`."""

    start: Label
    end: Label
    handles: tuple[list[Label], ...] = ()
    """Empty for an edge. For a cycle, the internal vertices of both handles, from `start` on."""
    known: bool = True
    """False for a stretch that is too long to follow, or that a faulty trace has made up."""


Chain = list[Segment]
"""Segments in order, each starting where the one before it ends."""


def reversed_chain(chain: Chain) -> Chain:
    """Return the same chain, walked from its other end."""
    return [
        Segment(end, start, tuple(handle[::-1] for handle in handles), known)
        for start, end, handles, known in reversed(chain)
    ]


class BondWalker:
    """Follows the bonds that exist in `state`, through about `budget` internal vertices in all."""

    def __init__(self, graph: Neighbours, state: Snapshot, budget: int) -> None:
        self._graph = graph
        self._state = state
        self._budget = budget

    def chains_of(self, piece: Piece) -> list[Chain]:
        """Return a chain for each input edge and each bond of a piece.

        A piece that is just two paths is returned as one cycle, whose handles they are.
        """
        u, v = piece.ends
        edges = min(piece.edges, self._graph[u].get(v, 0) + _MAX_MISSING_EDGES)
        chains = [[Segment(u, v)] for _ in range(edges)]
        chains += [self._chain(u, v, via) for via in piece.via]
        only_paths = all(each.known and not each.handles for chain in chains for each in chain)
        if len(chains) == 2 and only_paths:
            return [[Segment(u, v, tuple(cut_vertices(chain) for chain in chains))]]
        return chains

    def pieces_among(self, branch: Collection[Label], *, at_hubs: bool = False) -> list[Piece]:
        """Return the input edges and the bonds between these branch vertices, as pieces.

        Without `at_hubs`, a bond between two vertices of very high degree may be missed.
        """
        graph = self._graph
        edges = {(u, v): n for u in branch for v, n in neighbours_among(graph[u], branch) if u < v}
        vias: dict[Ends, list[Label]] = {}
        seen: set[Label] = set()
        for u in branch:
            for w in list(islice(graph[u], None if at_hubs else _MAX_NEIGHBOURS)):
                if w in seen or self._state.role(w) != "internal":
                    continue
                internal = self._internal_vertices(w)
                if internal is None:
                    continue
                seen.update(internal)
                ends = {
                    end for each in internal for end, _ in neighbours_among(graph[each], branch)
                }
                if len(ends) == 2:
                    vias.setdefault(ends_of(*ends), []).append(w)
                    # `chains_of` will follow this bond again, and it should count only once.
                    self._budget += len(internal)
        return [
            Piece(ends, edges.get(ends, 0), tuple(vias.get(ends, ())))
            for ends in dict.fromkeys([*edges, *vias])
        ]

    def _internal_vertices(self, via: Label) -> list[Label] | None:
        """Return the internal vertices of the bond through `via`, or None if the budget ends."""
        role = self._state.role
        internal, seen = [via], {via}
        for v in internal:
            self._budget -= 1
            if self._budget < 0 and len(internal) > _SHORT_BOND:
                return None
            for w in self._graph[v]:
                if w not in seen and role(w) == "internal":
                    seen.add(w)
                    internal.append(w)
        return internal

    def _chain(self, u: Label, v: Label, via: Label) -> Chain:
        """Return the bond from u to v through `via`, or two unknown segments if that fails."""
        internal = self._internal_vertices(via) if self._state.role(via) == "internal" else None
        if internal is not None and u not in internal and v not in internal:
            bond = induced(self._graph, [v, u, *internal])
            bond[u].pop(v, 0)
            bond[v].pop(u, 0)
            if chain := _segments(bond, u, v):
                return chain
        return [Segment(u, via, known=False), Segment(via, v, known=False)]


def cut_vertices(chain: Chain) -> list[Label]:
    """Return the vertices at which the segments of a chain meet."""
    return [segment.start for segment in chain[1:]]


def _segments(bond: Neighbours, u: Label, v: Label) -> Chain | None:
    """Return the blocks of `bond` as a chain from u to v, or None if they do not form one.

    v must be the first key of `bond`. The search for blocks then starts at v, and since it yields
    the deepest block first, they come in order from u.
    """
    chain: Chain = []
    start = u
    for block in blocks(bond):
        end, *others = block.vertices
        if block.has_diamond or start not in others:
            return None
        position = others.index(start)
        handles = others[:position][::-1], others[position + 1 :]
        chain.append(Segment(start, end, handles if block.edges > 1 else ()))
        start = end
    return chain if start == v else None


def paths_of(chains: Iterable[Chain]) -> list[Chain] | None:
    """Join chains into the three paths of a diamond, or into the one ring of a necklace.

    Return None if they form neither.
    """
    # The chains that are not yet used, by their numbers, as walked from each of their two ends.
    leaving: dict[Label, dict[int, Chain]] = {}
    for number, chain in enumerate(chains):
        leaving.setdefault(chain[0].start, {})[number] = chain
        leaving.setdefault(chain[-1].end, {})[number] = reversed_chain(chain)
    forks = [v for v in leaving if len(leaving[v]) != 2]
    if not leaving or len(forks) not in (0, 2) or any(len(leaving[v]) != 3 for v in forks):
        return None
    if forks:
        first, last = forks
    else:
        first = last = next(iter(leaving))
    paths: list[Chain] = []
    while leaving[first]:
        path: Chain = []
        v = first
        while leaving[v] and (not path or v != last):
            number, chain = leaving[v].popitem()
            path += chain
            v = chain[-1].end
            leaving[v].pop(number, None)
        if v != last:
            return None
        paths.append(path)
    return None if any(leaving.values()) else paths

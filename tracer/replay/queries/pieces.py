"""The pieces of a support, each as the chain of edges and cycles that it is."""

from collections.abc import Collection, Iterable
from itertools import islice
from typing import NamedTuple

from core.events import Label, Piece
from tracer.replay.queries.subgraphs import among, induced
from tracer.replay.snapshot import Snapshot
from tracer.state.blocks import blocks
from tracer.state.graph import Ends, Neighbours, ends_of

_FROM_A_HUB = 200
_SHORT = 8
"""A bond of so few inner vertices is followed whatever the budget."""


class Segment(NamedTuple):
    """An edge, or a cycle with the inner vertices of each handle, in order from `start`."""

    start: Label
    end: Label
    handles: tuple[list[Label], ...] = ()
    known: bool = True
    """False for a stretch that is too long to follow, or that a faulty trace has made up."""


Chain = list[Segment]


def turned(chain: Chain) -> Chain:
    return [
        Segment(end, start, tuple(inner[::-1] for inner in handles), known)
        for start, end, handles, known in reversed(chain)
    ]


class Bonds:
    """Follows the bonds of H, through about `budget` inner vertices in all."""

    def __init__(self, graph: Neighbours, state: Snapshot, budget: int) -> None:
        self._graph, self._state, self._budget = graph, state, budget

    def chains_of(self, piece: Piece) -> list[Chain]:
        """One for each edge and bond, but two simple ones are the handles of one cycle."""
        u, v = piece.ends
        chains = [[Segment(u, v)] for _ in range(min(piece.edges, self._graph[u].get(v, 0) + 2))]
        chains += [self._chain(u, v, via) for via in piece.via]
        simple = all(each.known and not each.handles for chain in chains for each in chain)
        if len(chains) == 2 and simple:
            return [[Segment(u, v, tuple([each.start for each in c[1:]] for c in chains))]]
        return chains

    def pieces_among(self, branch: Collection[Label]) -> list[Piece]:
        """All that H has between these branch vertices."""
        graph, role = self._graph, self._state.role
        edges = {(u, v): n for u in branch for v, n in among(graph[u], branch) if u < v}
        vias: dict[Ends, list[Label]] = {}
        seen: set[Label] = set()
        for u in branch:
            for w in list(islice(graph[u], _FROM_A_HUB)):
                if w not in seen and role(w) == "internal" and (inner := self._inner(w)):
                    seen.update(inner)
                    ends = {x for each in inner for x, _ in among(graph[each], branch)}
                    if len(ends) == 2:
                        vias.setdefault(ends_of(*ends), []).append(w)
                        self._budget += len(inner)
        return [
            Piece(ends, edges.get(ends, 0), tuple(vias.get(ends, ())))
            for ends in dict.fromkeys([*edges, *vias])
        ]

    def _inner(self, via: Label) -> list[Label] | None:
        role, inner, seen = self._state.role, [via], {via}
        for v in inner:
            self._budget -= 1
            if self._budget < 0 and len(inner) > _SHORT:
                return None
            for w in self._graph[v]:
                if w not in seen and role(w) == "internal":
                    seen.add(w)
                    inner.append(w)
        return inner

    def _chain(self, u: Label, v: Label, via: Label) -> Chain:
        inner = self._inner(via) if self._state.role(via) == "internal" else None
        if inner is not None and u not in inner and v not in inner:
            bond = induced(self._graph, [v, u, *inner])
            bond[u].pop(v, 0)
            bond[v].pop(u, 0)
            if chain := _segments(bond, u, v):
                return chain
        return [Segment(u, via, known=False), Segment(via, v, known=False)]


def _segments(bond: Neighbours, u: Label, v: Label) -> Chain | None:
    """The search starts at v, so the blocks come in order from u."""
    chain: Chain = []
    for block in blocks(bond):
        end, *others = block.vertices
        if block.has_diamond or u not in others:
            return None
        cut = others.index(u)
        handles = others[:cut][::-1], others[cut + 1 :]
        chain.append(Segment(u, end, handles if block.edges > 1 else ()))
        u = end
    return chain if u == v else None


def paths_of(chains: Iterable[Chain]) -> list[Chain] | None:
    """The three paths of a diamond from one end to the other, or the one ring of a necklace."""
    leaving: dict[Label, dict[int, Chain]] = {}
    for number, chain in enumerate(chains):
        leaving.setdefault(chain[0].start, {})[number] = chain
        leaving.setdefault(chain[-1].end, {})[number] = turned(chain)
    forks = [v for v in leaving if len(leaving[v]) != 2]
    if not leaving or len(forks) not in (0, 2) or any(len(leaving[v]) != 3 for v in forks):
        return None
    first, last = forks or [next(iter(leaving))] * 2
    paths: list[Chain] = []
    while leaving[first]:
        path: Chain = []
        paths.append(path)
        v = first
        while leaving[v] and (not path or v != last):
            number, chain = leaving[v].popitem()
            path += chain
            leaving[v := chain[-1].end].pop(number, None)
        if v != last:
            return None
    return None if any(leaving.values()) else paths

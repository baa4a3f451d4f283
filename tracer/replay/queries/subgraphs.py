"""Take small excerpts of a large graph for drawing, and classify edges by the block they lie in.

An excerpt must take time proportional to its own size, not to that of the graph. So no function
that makes one lists all the neighbours of a hub, which is a vertex of very high degree.
"""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import islice
from typing import Literal

from core.events import Label
from tracer.state.blocks import Block, blocks
from tracer.state.graph import Neighbours

EdgeKind = Literal["cut", "bridge", "cycle", "diamond"]
"""An edge has a removed end (`cut`), or its block is one edge, is a cycle, or has a diamond."""

# The limits of the search in `around`, relative to the number of vertices that are wanted.
_SEEDS_PER_WANTED = 4
_VISITS_PER_WANTED = 20
_WANTED_PER_NEIGHBOUR = 4
_MIN_NEIGHBOURS = 8


def neighbours_among(
    near: Mapping[Label, int], vertices: Collection[Label]
) -> Iterator[tuple[Label, int]]:
    """Yield the neighbours in `near` that are in `vertices`, with their numbers of edges.

    This takes time proportional to the smaller of the two.
    """
    candidates = list(near) if len(near) < len(vertices) else vertices
    return ((v, near[v]) for v in candidates if v in near and v in vertices)


def induced(graph: Neighbours, vertices: Iterable[Label]) -> Neighbours:
    """Return a copy of the subgraph that the vertices induce."""
    chosen = dict.fromkeys(vertices)
    return {v: dict(neighbours_among(graph[v], chosen)) for v in chosen}


def vertices_around(
    neighbours_of: Callable[[Label], Iterable[Label]],
    seeds: Iterable[Label],
    most: int,
    is_wanted: Callable[[Label], bool] = lambda _: True,
) -> list[Label]:
    """Return up to `most` wanted vertices: the seeds, and then the vertices nearest to them.

    This is a breadth-first search, which passes through an unwanted vertex only when it has no
    wanted one left to continue from. It follows only the first few neighbours of a hub.
    """
    max_neighbours = max(_MIN_NEIGHBOURS, most // _WANTED_PER_NEIGHBOUR)
    seen = dict.fromkeys(islice(seeds, _SEEDS_PER_WANTED * most))
    found = [v for v in seen if is_wanted(v)]
    queue = deque(found)
    postponed = deque(v for v in seen if not is_wanted(v))
    while (queue or postponed) and len(found) < most and len(seen) < _VISITS_PER_WANTED * most:
        v = queue.popleft() if queue else postponed.popleft()
        for w in list(islice(neighbours_of(v), max_neighbours)):
            if w not in seen:
                seen[w] = None
                if is_wanted(w):
                    found.append(w)
                    queue.append(w)
                else:
                    postponed.append(w)
    return found[:most]


class Blocks:
    """The blocks (2-connected components) of what remains of a graph after removing vertices."""

    def __init__(self, remainder: Neighbours) -> None:
        self._remainder = remainder
        self.cycles: list[list[Label]] = []
        """The vertices, in order, of each block that is a cycle. Two parallel edges are a cycle."""
        self._block_above: dict[Label, tuple[Label, EdgeKind]] = {}
        """A block's first vertex is the one nearest to the root of the depth-first search. Each of
        its other vertices is mapped to that first vertex and to the kind of the block."""
        for block in blocks(remainder):
            kind = _kind_of(block)
            self._block_above.update(dict.fromkeys(block.vertices[1:], (block.vertices[0], kind)))
            if kind == "cycle":
                self.cycles.append(block.vertices)

    def kind(self, u: Label, v: Label) -> EdgeKind:
        """Return the kind of the edge uv of the whole graph."""
        if u not in self._remainder or v not in self._remainder:
            return "cut"
        # The edge lies in the block above u, unless u is the first vertex of the block above v.
        above = self._block_above
        if u not in above or (v in above and above[v][0] == u):
            return above[v][1]
        return above[u][1]


def _kind_of(block: Block) -> EdgeKind:
    if block.has_diamond:
        return "diamond"
    return "cycle" if block.edges > 1 else "bridge"

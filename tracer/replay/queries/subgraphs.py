"""Parts of a graph that are found without a pass over all of it, and what their edges lie in."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import islice
from typing import Literal

from core.events import Label
from tracer.state.blocks import blocks
from tracer.state.graph import Neighbours

EdgeKind = Literal["cut", "bridge", "cycle", "diamond"]
_FROM_A_HUB = 8


def among(near: Mapping[Label, int], vertices: Collection[Label]) -> Iterator[tuple[Label, int]]:
    """The neighbours that are among some vertices, without a walk through all those of a hub."""
    candidates = list(near) if len(near) < len(vertices) else vertices
    return ((v, near[v]) for v in candidates if v in near and v in vertices)


def induced(graph: Neighbours, vertices: Iterable[Label]) -> Neighbours:
    chosen = dict.fromkeys(vertices)
    return {v: dict(among(graph[v], chosen)) for v in chosen}


def around(
    near: Callable[[Label], Iterable[Label]],
    seeds: Iterable[Label],
    most: int,
    counts: Callable[[Label], bool] = lambda _: True,
) -> list[Label]:
    """Up to `most` vertices that count: the seeds, and then those nearest to them.

    The search goes through the others last. A hub adds only a few of its neighbours.
    """
    seen = dict.fromkeys(islice(seeds, 4 * most))
    found = [v for v in seen if counts(v)]
    queue, later = deque(found), deque(v for v in seen if not counts(v))
    while (queue or later) and len(found) < most and len(seen) < 20 * most:
        v = (queue or later).popleft()
        for w in list(islice(near(v), max(_FROM_A_HUB, most // 4))):
            if w not in seen:
                seen[w] = None
                if counts(w):
                    found.append(w)
                    queue.append(w)
                else:
                    later.append(w)
    return found[:most]


class Blocks:
    """The blocks of what remains of a graph. An edge with an end outside it is `cut`."""

    def __init__(self, remainder: Neighbours) -> None:
        self._remainder = remainder
        self.cycles: list[list[Label]] = []
        """Each in its order. Two parallel edges are one."""
        # A block is named by all its vertices but the first, and has the edges up from them.
        self._of: dict[Label, tuple[Label, EdgeKind]] = {}
        for block in blocks(remainder):
            kind: EdgeKind = (
                "diamond" if block.has_diamond else "cycle" if block.edges > 1 else "bridge"
            )
            self._of.update(dict.fromkeys(block.vertices[1:], (block.vertices[0], kind)))
            if kind == "cycle":
                self.cycles.append(block.vertices)

    def kind(self, u: Label, v: Label) -> EdgeKind:
        if u not in self._remainder or v not in self._remainder:
            return "cut"
        below = u not in self._of or (v in self._of and self._of[v][0] == u)
        return self._of[v if below else u][1]

"""Abridging of a chain of edges and cycles, so that it can be drawn in a given width.

A path of a diamond or the ring of a necklace can be as long as the graph. Its joints are the
vertices at which its edges and cycles meet. We keep both ends, and then greedily add the most
important joints and cycles that fit. Each stretch in between becomes a gap, with a text such as
"+12" or "+3 cycles". The handles of a cycle are abridged in the same way. The method is our own.
For a fixed width, it takes time linear in the chain.

Widths are measured in edges.
"""

from collections.abc import Callable
from heapq import nsmallest
from itertools import pairwise
from typing import NamedTuple

from core.events import Label
from tracer.log.text import count
from tracer.replay.queries.pieces import Chain, Segment

VertexRank = Callable[[Label], int]
CycleRank = Callable[[Segment], int]
"""The lower its rank, the more important a vertex or a cycle is."""

_MAX_FORCED_RANK = 1
_MAX_FORCED = 2
"""This many vertices or cycles, of rank up to `_MAX_FORCED_RANK`, are shown even without room."""
_GAP_WIDTH = 1.4
_MIN_CYCLE_WIDTH = 2
_MAX_HANDLE_WIDTH = 5


class ChainElement(NamedTuple):
    """An edge, a cycle or a gap of an abridged chain."""

    start: Label
    end: Label
    gap: str = ""
    """For a gap, the text that says what is left out."""
    handles: tuple[list["ChainElement"], ...] = ()
    """For a cycle, its two abridged handles."""
    cycle: Segment | None = None
    """For a cycle, the cycle in full."""

    @property
    def width(self) -> float:
        """The room that the element takes along its chain."""
        if self.handles:
            return max(_MIN_CYCLE_WIDTH, *map(total_width, self.handles))
        return _GAP_WIDTH if self.gap else 1


def total_width(elements: list[ChainElement]) -> float:
    """Return the width of an abridged chain."""
    return sum(element.width for element in elements)


def reverse_chain(elements: list[ChainElement]) -> list[ChainElement]:
    """Return an abridged chain as it runs from its other end."""
    return [
        element._replace(
            start=element.end, end=element.start, handles=tuple(map(reverse_chain, element.handles))
        )
        for element in reversed(elements)
    ]


def abridge(
    chain: Chain, max_width: float, rank_vertex: VertexRank, rank_cycle: CycleRank
) -> list[ChainElement]:
    """Return the chain with gaps in place of its least important stretches.

    Joint i is the vertex at which segment i starts. A segment is shown if both its joints are.
    """
    last = len(chain)
    handle_width = max(_MIN_CYCLE_WIDTH, min(max_width / 3, _MAX_HANDLE_WIDTH))
    elements: dict[int, ChainElement] = {}

    def element(i: int) -> ChainElement:
        if i not in elements:
            elements[i] = _abridge_segment(chain[i], handle_width, rank_vertex, rank_cycle)
        return elements[i]

    def width(joints: set[int]) -> float:
        pairs = pairwise(sorted(joints))
        return sum(element(i).width if j == i + 1 else _GAP_WIDTH for i, j in pairs)

    joints = set(range(last + 1))
    if last > max_width or width(joints) > max_width:
        # A candidate has a rank, a distance from the nearer end, and the joints that it needs.
        candidates = [(rank_vertex(chain[i].start), min(i, last - i), {i}) for i in range(1, last)]
        candidates += [
            (rank_cycle(segment), min(i, last - 1 - i), {i, i + 1})
            for i, segment in enumerate(chain)
            if segment.handles
        ]
        best = nsmallest(4 * int(max_width), candidates, key=lambda candidate: candidate[:2])
        joints = {0, last}
        for position, (rank, _, needed) in enumerate(best):
            forced = rank <= _MAX_FORCED_RANK and position < _MAX_FORCED
            if forced or width(joints | needed) <= max_width:
                joints |= needed
        # A gap that hides one vertex saves next to nothing.
        for i, j in pairwise(sorted(joints)):
            if j == i + 2 and not (chain[i].handles or chain[i + 1].handles):
                joints.add(i + 1)
    return [element(i) if j == i + 1 else _gap(chain[i:j]) for i, j in pairwise(sorted(joints))]


def _abridge_segment(
    segment: Segment, max_width: float, rank_vertex: VertexRank, rank_cycle: CycleRank
) -> ChainElement:
    """Return the element for an edge or a cycle. Each handle keeps its most important vertex."""
    start, end, handles, known = segment
    if not handles:
        return ChainElement(start, end, gap="" if known else "…")

    def abridge_handle(internal: list[Label]) -> list[ChainElement]:
        best = min(internal, key=rank_vertex, default=None)

        def rank(v: Label) -> int:
            return 0 if v == best else max(rank_vertex(v), _MAX_FORCED_RANK + 1)

        path = [Segment(u, v) for u, v in pairwise([start, *internal, end])]
        return abridge(path, max_width, rank, rank_cycle)

    return ChainElement(start, end, handles=tuple(map(abridge_handle, handles)), cycle=segment)


def _gap(hidden: Chain) -> ChainElement:
    """Return the gap that stands for some segments. It counts their cycles, or else vertices."""
    cycles = sum(1 for segment in hidden if segment.handles)
    if not all(segment.known for segment in hidden):
        text = "…"
    elif cycles:
        text = f"+{count(cycles, 'cycle')}"
    else:
        text = f"+{len(hidden) - 1:,}"
    return ChainElement(hidden[0].start, hidden[-1].end, gap=text)

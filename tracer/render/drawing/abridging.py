"""Shortens a chain of edges and cycles to a given width, and keeps what matters most."""

from collections.abc import Callable
from heapq import nsmallest
from itertools import pairwise
from typing import NamedTuple

from core.events import Label
from tracer.log.text import count
from tracer.replay.queries.pieces import Chain, Segment

Rank = Callable[[Label], int]
"""The lower, the more a vertex matters. All are below 10."""


class Step(NamedTuple):
    """An edge; a cycle with the steps of its handles; or a gap, which says what it stands for."""

    start: Label
    end: Label
    gap: str = ""
    handles: tuple[list["Step"], ...] = ()
    cycle: Segment | None = None

    @property
    def width(self) -> float:
        return max(2, *map(width_of, self.handles)) if self.handles else 1.4 if self.gap else 1


def width_of(steps: list[Step]) -> float:
    return sum(step.width for step in steps)


def backwards(steps: list[Step]) -> list[Step]:
    return [
        step._replace(start=step.end, end=step.start, handles=tuple(map(backwards, step.handles)))
        for step in reversed(steps)
    ]


def abridged(
    chain: Chain, room: float, rank: Rank, rank_cycle: Callable[[Segment], int]
) -> list[Step]:
    """Joint i is where segment i starts. A cycle is shown if both of its joints are."""
    last = len(chain)
    drawn: dict[int, Step] = {}

    def step(i: int) -> Step:
        if i not in drawn:
            drawn[i] = _step(chain[i], max(2, min(room / 3, 5)), rank, rank_cycle)
        return drawn[i]

    def width(joints: set[int]) -> float:
        return sum(step(i).width if j == i + 1 else 1.4 for i, j in pairwise(sorted(joints)))

    joints = set(range(last + 1))
    if last > room or width(joints) > room:
        wishes = [(rank(chain[i].start), min(i, last - i), {i}) for i in range(1, last)]
        wishes += [
            (rank_cycle(each), min(i, last - 1 - i), {i, i + 1})
            for i, each in enumerate(chain)
            if each.handles
        ]
        joints = {0, last}
        for place, (value, _, more) in enumerate(nsmallest(4 * int(room), wishes, lambda w: w[:2])):
            if width(joints | more) <= room or (value <= 1 and place < 2):
                joints |= more
        # A gap that hides one vertex saves next to nothing.
        for i, j in pairwise(sorted(joints)):
            if j == i + 2 and not (chain[i].handles or chain[i + 1].handles):
                joints.add(i + 1)
    return [step(i) if j == i + 1 else _gap(chain[i:j]) for i, j in pairwise(sorted(joints))]


def _step(segment: Segment, room: float, rank: Rank, rank_cycle: Callable[[Segment], int]) -> Step:
    start, end, inner, known = segment
    if not inner:
        return Step(start, end, "" if known else "…")
    paths = ([Segment(u, v) for u, v in pairwise([start, *each, end])] for each in inner)

    def handle(path: Chain) -> list[Step]:
        """Whatever the room, it shows its cheapest vertex."""
        first = min((each.start for each in path[1:]), key=rank, default=None)
        return abridged(path, room, lambda v: 0 if v == first else max(rank(v), 2), rank_cycle)

    return Step(start, end, handles=tuple(map(handle, paths)), cycle=segment)


def _gap(hidden: Chain) -> Step:
    cycles = sum(bool(each.handles) for each in hidden)
    text = f"+{count(cycles, 'cycle')}" if cycles else f"+{len(hidden) - 1:,}"
    return Step(
        hidden[0].start, hidden[-1].end, text if all(each.known for each in hidden) else "…"
    )

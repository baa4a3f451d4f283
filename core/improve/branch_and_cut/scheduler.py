"""Raises the bounds of all parts, and spends the time where the gap is."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from time import monotonic

from core.events import Exact
from core.improve.branch_and_cut.solver import Brancher
from core.improve.branch_and_cut.updates import Bounded, Dual, Found, News
from core.improve.cuts.local import LocalRows, solved_outright
from core.improve.parts import Part

_OUTRIGHT = 12
"""A part of so few nodes needs no LP."""
_TURN_SECONDS = 0.05


def news_of(
    parts: Sequence[Part], costs: list[Exact], seconds: float
) -> Iterator[tuple[int, News | None]]:
    """News of each part, by its number. `costs` are the best known, and may fall meanwhile."""
    deadline, local = monotonic() + seconds, LocalRows()
    top = max(costs, default=Exact(0)) or Exact(1)
    queue: list[tuple[float, int]] = []
    for number, part in enumerate(parts):
        if len(part.nodes) <= _OUTRIGHT:
            chosen, cut = solved_outright(part)
            yield number, Found(chosen)
            yield number, Bounded(0, Dual(cut.rhs, [0], [1], Exact(1)), [cut])
        else:
            queue.append((0.0, number))
    working: dict[int, tuple[Brancher, Iterator[News | None]]] = {}
    while queue and (began := monotonic()) < deadline:
        waited, number = heappop(queue)
        part = parts[number]
        if number not in working:
            brancher = Brancher(part, costs[number], local, deadline)
            working[number] = brancher, brancher.steps()
        brancher, steps = working[number]
        for news in steps:
            yield number, news
            brancher.cost = min(brancher.cost, costs[number])
            if (spent := monotonic() - began) > _TURN_SECONDS:
                gap = float((brancher.cost - Exact(brancher.value) * part.scale) / top)
                heappush(queue, (waited + spent / max(gap, 1e-3) ** 0.5, number))
                break
        else:
            del working[number]

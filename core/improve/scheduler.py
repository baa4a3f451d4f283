"""Raises the bounds of all parts in turn, with more time for those whose gap is wider.

The gap of a part is the cost of its incumbent less its LP bound. Each part has a virtual time,
which advances by the seconds that it uses divided by the square root of its gap. The part whose
virtual time is least goes next, and `race.py` decides what it does. Small parts are solved first,
by enumeration.

A part is an independent piece of the graph (see `core.improve.parts`).
"""

from collections.abc import Iterator, Sequence
from functools import partial
from heapq import heappop, heappush
from time import monotonic

from core.events import Exact
from core.improve.cuts.local import solve_by_enumeration
from core.improve.parts import Part
from core.improve.proof.updates import DualSolution, NewBound, NewIncumbent, Update
from core.improve.race import Race
from core.improve.settings import SearchSettings


def bound_parts(
    parts: Sequence[Part], incumbent_costs: list[Exact], seconds: float, settings: SearchSettings
) -> Iterator[tuple[int, Update | None]]:
    """Yield each update with the number of its part, until all are solved or the time is up.

    The caller may lower `incumbent_costs` between updates, as a `NewIncumbent` does.
    An update of None only offers a pause.
    """
    start = monotonic()
    deadline = start + seconds
    highest_cost = max(incumbent_costs, default=Exact(0)) or Exact(1)
    queue: list[tuple[float, int]] = []
    for number, part in enumerate(parts):
        if len(part.nodes) <= settings.most_enumerated_nodes:
            chosen, cut = solve_by_enumeration(part)
            yield number, NewIncumbent(chosen)
            yield number, NewBound(0, DualSolution(cut.rhs, own=(cut, Exact(1))), [])
        else:
            queue.append((0.0, number))
    node_count = sum(len(parts[number].nodes) for _, number in queue)
    races: dict[int, Race] = {}
    while queue and (began := monotonic()) < deadline:
        virtual_time, number = heappop(queue)
        part = parts[number]
        if number not in races:
            cost = partial(incumbent_costs.__getitem__, number)
            check_share = settings.toll_check_share * len(part.nodes) / node_count
            races[number] = Race(part, cost, (start, deadline), check_share, settings)
        race = races[number]
        for update in race.turn():
            yield number, update
            if isinstance(update, NewIncumbent):
                incumbent_costs[number] = min(incumbent_costs[number], part.cost_of(update.chosen))
        if race.solved:
            del races[number]
        else:
            share = max(float(race.gap / highest_cost), settings.least_gap_share) ** 0.5
            heappush(queue, (virtual_time + (monotonic() - began) / share, number))

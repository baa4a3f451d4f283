"""Runs branch and cut on all parts in turn, with more time for those whose gap is wider.

The gap of a part is the cost of its incumbent less its LP bound. Each part has a virtual time,
which advances by the seconds that it uses divided by the square root of its gap. The part whose
virtual time is least goes next. Small parts are solved first, by enumeration.

A part is an independent piece of the graph (see `core.improve.parts`).
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from time import monotonic

from core.events import Exact
from core.improve.branch_and_cut.settings import SearchSettings
from core.improve.branch_and_cut.solver import BranchAndCut
from core.improve.branch_and_cut.updates import DualSolution, NewBound, NewIncumbent, Update
from core.improve.cuts.local import solve_by_enumeration
from core.improve.parts import Part


def bound_parts(
    parts: Sequence[Part], incumbent_costs: list[Exact], seconds: float, settings: SearchSettings
) -> Iterator[tuple[int, Update | None]]:
    """Yield each update with the number of its part, until all are solved or the time is up.

    The caller may lower `incumbent_costs` between updates. An update of None only offers a pause.
    """
    deadline = monotonic() + seconds
    highest_cost = max(incumbent_costs, default=Exact(0)) or Exact(1)
    queue: list[tuple[float, int]] = []
    for number, part in enumerate(parts):
        if len(part.nodes) <= settings.most_enumerated_nodes:
            chosen, cut = solve_by_enumeration(part)
            yield number, NewIncumbent(chosen)
            dual = DualSolution(bound=cut.rhs, cuts=[0], steps=[1], step=Exact(1))
            yield number, NewBound(0, dual, [cut])
        else:
            queue.append((0.0, number))
    running: dict[int, tuple[BranchAndCut, Iterator[Update | None]]] = {}
    while queue and (began := monotonic()) < deadline:
        virtual_time, number = heappop(queue)
        part = parts[number]
        if number not in running:
            search = BranchAndCut(part, incumbent_costs[number], deadline, settings)
            running[number] = search, search.steps()
        search, steps = running[number]
        for update in steps:
            yield number, update
            search.incumbent_cost = min(search.incumbent_cost, incumbent_costs[number])
            spent = monotonic() - began
            if spent > settings.turn_seconds:
                gap = search.incumbent_cost - Exact(search.lp_bound) * part.scale
                share = max(float(gap / highest_cost), settings.least_gap_share) ** 0.5
                heappush(queue, (virtual_time + spent / share, number))
                break
        else:
            del running[number]

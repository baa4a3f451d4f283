"""How far y rises in exact arithmetic, and what stops it (Sections 5.1 and 5.2.4)."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from core.events import Exact, Label, StopCause
from tracer.state.graph import Cycle, VertexGroup
from tracer.state.ledger import ZERO

Residual = Callable[[Label], Exact]
Coefficients = Mapping[Label, Exact]


class Limit(NamedTuple):
    """The y at which a vertex becomes tight, or at which the handles of a cycle collide."""

    y: Exact
    rate: Exact
    """How fast the residual cost, or b(C) - t(C), falls."""
    vertices: tuple[Label, ...]
    """The vertex, or the cheapest vertices of the top and of the bottom handle."""
    cycle: Cycle | None = None


def top_first(cycle: Cycle, residual: Residual) -> list[VertexGroup]:
    """Return the handles that have internal vertices, the cheaper one first."""
    return sorted(cycle.handles, key=lambda handle: residual(handle.cheapest))


def is_tied(cycle: Cycle, residual: Residual) -> bool:
    """Return whether t(C) = b(C)."""
    return len(cycle.handles) == 2 and len(set(map(residual, cycle.cheapest_vertices()))) == 1


def limits(coefficients: Coefficients, cycles: Iterable[Cycle], residual: Residual) -> list[Limit]:
    """Return all that limits the y of an inequality whose support has these cycles."""
    found = [Limit(residual(v) / a, a, (v,)) for v, a in coefficients.items() if a > 0]
    for cycle in cycles:
        if len(cycle.handles) == 2:
            top, bottom = (handle.cheapest for handle in top_first(cycle, residual))
            rate = coefficients.get(bottom, ZERO) - coefficients.get(top, ZERO)
            difference = residual(bottom) - residual(top)
            if rate > 0 and difference:
                found.append(Limit(difference / rate, rate, (top, bottom), cycle))
    return found


def stop_cause(reached: Iterable[Limit]) -> StopCause:
    """Return `stopped_by` for a y that reaches these limits."""
    collisions = {limit.cycle is not None for limit in reached}
    if len(collisions) == 2:
        return "both"
    return "collision" if True in collisions else "tight"

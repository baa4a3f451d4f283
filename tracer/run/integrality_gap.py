"""The integrality gap of the diamond LP, proved on one expander."""

from typing import NamedTuple

from core.events import Event, Exact
from core.primal_dual import solver
from core.problem import Instance
from tracer.generate.families import generate
from tracer.generate.recipes import Recipe
from tracer.system.garbage_collection import collector_paused
from tracer.verify.trace.checker import Checker


class IntegralityGap(NamedTuple):
    order: int
    girth: int
    lower_bound: Exact
    verified: bool

    @property
    def fractional(self) -> Exact:
        """A diamond has at least `girth` vertices, so x = 1 / girth meets every diamond row."""
        return Exact(self.order, self.girth)

    @property
    def gap(self) -> Exact:
        return self.lower_bound / self.fractional


@collector_paused()
def gap_of(p: int, q: int, progress: solver.Progress | None = None) -> IntegralityGap:
    """Raises ValueError if there is no such expander."""
    instance, checker = generate(Recipe("lps", p=p, q=q, costs=(1, 1))), Checker("expander")

    def emit(event: Event) -> None:
        checker.feed(event, event.seq + 1)

    solver.solve(instance, emit, "nine", "lazy", progress or solver.no_progress)
    checker.close()
    report = checker.report()
    bound, verified = Exact(report.lower_bound), report.verdict == "verified"
    return IntegralityGap(len(instance.labels), _girth(instance), bound, verified)


def _girth(instance: Instance) -> int:
    """A Cayley graph looks the same from every vertex, so one search is enough."""
    neighbours, depth, parent = instance.neighbours(), {0: 0}, {0: 0}
    queue, lengths = [0], []
    for u in queue:
        for v in neighbours[u]:
            if v not in depth:
                depth[v], parent[v] = depth[u] + 1, u
                queue.append(v)
            elif v != parent[u]:
                lengths.append(depth[u] + depth[v] + 1)
    return min(lengths)

"""Proves a lower bound on the integrality gap of the diamond LP, on one expander at unit costs.

The diamond LP asks only that x sums to at least 1 on each diamond. Proposition 5.10 of the paper
shows that its gap is Theta(log n), on the expanders of Lubotzky, Phillips and Sarnak. As there, the
LP's optimum is at most n / girth. The paper bounds the integer optimum through treewidth. We use
the lower bound of a run of Algorithm 3 instead, and verify that run with the checker.
"""

from typing import NamedTuple

from core.events import Event, Exact
from core.primal_dual import solver
from core.problem import Instance
from tracer.generate.families import generate
from tracer.generate.recipes import Recipe
from tracer.system.garbage_collection import collector_paused
from tracer.verify.trace.checker import Checker


class IntegralityGap(NamedTuple):
    """The bounds on the fractional and the integer optimum of one graph."""

    vertices: int
    girth: int
    lower_bound: Exact
    """A lower bound on the size of any hitting set."""
    verified: bool
    """Whether the checker verified the run that gave `lower_bound`."""

    @property
    def fractional(self) -> Exact:
        """The value of x = 1 / girth. That is feasible, since every diamond contains a cycle."""
        return Exact(self.vertices, self.girth)

    @property
    def gap(self) -> Exact:
        """A lower bound on the ratio of the integer optimum to the LP's optimum."""
        return self.lower_bound / self.fractional


@collector_paused()
def gap_of(p: int, q: int, progress: solver.Progress | None = None) -> IntegralityGap:
    """Bound the gap on the expander for the primes p and q. Raise ValueError if there is none."""
    instance = generate(Recipe("lps", p=p, q=q, costs=(1, 1)))
    checker = Checker("expander")

    def emit(event: Event) -> None:
        checker.feed(event, event.seq + 1)

    solver.solve(instance, emit, "nine", "lazy", progress or solver.no_progress)
    checker.close()
    report = checker.report()
    return IntegralityGap(
        vertices=len(instance.labels),
        girth=_girth(instance),
        lower_bound=Exact(report.lower_bound),
        verified=report.verdict == "verified",
    )


def _girth(instance: Instance) -> int:
    """Return the girth of a Cayley graph. It is vertex-transitive, so one search is enough."""
    neighbours = instance.neighbours()
    depth = {0: 0}
    parent = {0: 0}
    queue = [0]
    cycle_lengths = []
    for u in queue:
        for v in neighbours[u]:
            if v not in depth:
                depth[v] = depth[u] + 1
                parent[v] = u
                queue.append(v)
            elif v != parent[u]:
                cycle_lengths.append(depth[u] + depth[v] + 1)
    return min(cycle_lengths)

"""The rule that a row of an improved bound is valid. docs/improve.md has the proofs."""

from core import events
from core.events import Exact, Label
from tracer.state.blocks import in_diamonds
from tracer.state.graph import Neighbours
from tracer.state.minors import NoMinorError, minor
from tracer.verify.lemmas.enumeration import MOST_EXHAUSTED, cheapest
from tracer.verify.rules import RuleError, listed, named

MOST_GIRTH = 16


def check_cut(whole: Neighbours, event: events.CutAdded) -> None:
    """`whole` is the input, or the part that is open."""
    given = event.coefficients
    if (event.k is None) == (event.kind == "density"):
        raise RuleError("cut", "a density row has a k, and no other row has", given)
    try:
        graph, node_of = minor(whole, given, event.merged, event.dropped)
    except NoMinorError as error:
        raise RuleError("cut", str(error), given) from None
    expected, rhs = _row_of(graph, event)
    for v, coefficient in given.items():
        if coefficient != expected[node_of[v]]:
            text = f"the coefficient of {named(v)} in the {event.kind} row is wrong"
            raise RuleError("cut", text, [v], coefficient, expected[node_of[v]])
        if coefficient < 0 and node_of[v] != v:
            raise RuleError("cut", f"{named(v)} is merged, but has a negative coefficient", [v])
    if event.rhs != rhs:
        text = f"the right-hand side of the {event.kind} row is wrong"
        raise RuleError("cut", text, (), event.rhs, rhs)


def _row_of(graph: Neighbours, event: events.CutAdded) -> tuple[dict[Label, Exact], Exact]:
    vertices = list(graph)
    if event.k is not None:
        return _density_row(graph, event.k)
    if event.kind == "local":
        return _local_row(graph, event)
    if event.kind == "clique":
        if apart := [v for v in vertices if len(graph[v]) < len(vertices) - 1]:
            raise RuleError("cut", f"the vertices are no clique: see {listed(apart)}", apart)
        return dict.fromkeys(vertices, Exact(1)), Exact(len(vertices) - 3)
    if not in_diamonds(graph):
        raise RuleError("cut", f"there is no diamond among {listed(vertices)}", vertices)
    return dict.fromkeys(vertices, Exact(1)), Exact(1)


def _local_row(graph: Neighbours, event: events.CutAdded) -> tuple[dict[Label, Exact], Exact]:
    """It may ask for less than the cheapest hitting set costs."""
    if len(graph) > MOST_EXHAUSTED:
        text = f"a local row has {len(graph):,} nodes, and may have {MOST_EXHAUSTED}"
        raise RuleError("cut", text, graph)
    costs = {v: event.coefficients[v] for v in graph}
    if negative := [v for v in costs if costs[v] < 0]:
        raise RuleError(
            "cut", f"{listed(negative)} of a local row: a coefficient is negative", negative
        )
    least, left = cheapest(graph, costs)
    if least < event.rhs:
        taken = [v for v in graph if v not in left]
        text = f"the local row asks for more than the hitting set {{{listed(taken, 16)}}} gives"
        raise RuleError("cut", text, taken, event.rhs, least)
    return costs, event.rhs


def _density_row(graph: Neighbours, k: Exact) -> tuple[dict[Label, Exact], Exact]:
    degrees = {v: sum(near.values()) for v, near in graph.items()}
    if (edges := sum(degrees.values()) // 2) < 2:
        raise RuleError("cut", "a density row needs at least two edges among its vertices", graph)
    if k.numerator != k.denominator + 1 or k.numerator > MOST_GIRTH:
        raise RuleError(
            "cut", f"k is {k}, and not g / (g - 1) for a g from 2 to {MOST_GIRTH}", graph
        )
    if (short := _short_cycle(graph, int(k.numerator))) is not None:
        text = f"k is {k}, but a cycle of fewer than {k.numerator} edges is at {named(*short)}"
        raise RuleError("cut", text, short)
    return {v: degree - k for v, degree in degrees.items()}, edges - k * (len(graph) - 1)


def _short_cycle(graph: Neighbours, girth: int) -> tuple[Label, Label] | None:
    """An edge of a cycle of fewer than `girth` edges. Hubs are searched first, and then left."""
    done: set[Label] = set()
    for root in sorted(graph, key=lambda v: -len(graph[v])):
        depth, parent, queue = {root: 0}, {root: root}, [root]
        for u in queue:
            if 2 * depth[u] + 1 >= girth:
                break
            for v, count in graph[u].items():
                if count > 1 and girth > 2:
                    return u, v
                if v not in depth and v not in done:
                    depth[v], parent[v] = depth[u] + 1, u
                    queue.append(v)
                elif v in depth and v != parent[u] and depth[u] + depth[v] + 1 < girth:
                    return u, v
        done.add(root)
    return None

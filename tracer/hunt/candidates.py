"""The graphs that a hunt tries: random ones, and random variations of earlier ones.

Most random graphs come from `tracer.generate.mixed`. A few come from two constructions of our own
that give high ratios. An inequality's ratio is high if many of its vertices become tight and
reverse delete keeps them all. Both constructions put cheap vertices on the chords of an expensive
cycle. Any chord and the cycle form a diamond, so an answer that spares the cycle needs every one.
"""

from itertools import pairwise
from random import Random

from core.events import Exact
from core.problem import Instance
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance, random_instance
from tracer.hunt import edits
from tracer.hunt import exhaustive as brute

_CHEAP = 1
_EXPENSIVE = 100
_VERY_EXPENSIVE = 10_000

# One random number from 0 to 1 chooses the kind of graph, by these thresholds.
_CHORDED_DIAMOND_BELOW = 0.04
_RING_OF_TRIANGLES_BELOW = 0.06
_SMALL_ABOVE = 0.6

_MUTATION_COUNTS = (1, 1, 2, 3)
"""The number of changes in one mutation is drawn from these."""


def random_graph(rng: Random, max_vertices: int) -> Instance:
    """Return a random graph with costs. At least 40% are small enough for brute force."""
    draw = rng.random()
    if draw < _RING_OF_TRIANGLES_BELOW:
        if draw < _CHORDED_DIAMOND_BELOW:
            instance = _cycle_through_a_diamond(rng)
        else:
            instance = _ring_of_triangles(rng, max_vertices)
        if len(instance.labels) <= max_vertices:
            return instance
    if draw > _SMALL_ABOVE:
        return random_instance(rng, min(max_vertices, brute.MAX_VERTICES))
    return random_instance(rng, max_vertices)


def _with_cheap_chords(ring: list[int], chords: shapes.Edges, costs: list[int]) -> Instance:
    """Return the cycle `ring` with its chords, each subdivided by a new cheap vertex."""
    edges = list(pairwise([*ring, ring[0]]))
    for u, v in chords:
        middle = len(costs)
        costs.append(_CHEAP)
        edges += [(u, middle), (middle, v)]
    return numbered_instance(edges, costs)


def _cycle_through_a_diamond(rng: Random) -> Instance:
    """Return a long cycle whose chords form a diamond. This gives high blended ratios.

    Each other vertex of the cycle has a triple edge to a new vertex, so that it stays a branch
    vertex in the reduced graph.
    """
    diamond_size = rng.randint(3, 8)
    spacing = rng.randint(1, 6)
    ring = []
    costs = [_EXPENSIVE] * diamond_size
    triple_edges: shapes.Edges = []
    for v in rng.sample(range(diamond_size), diamond_size):
        ring.append(v)
        for _ in range(spacing):
            new = len(costs)
            ring.append(new)
            triple_edges += [(new, new + 1)] * 3
            costs += [2 * _VERY_EXPENSIVE, _VERY_EXPENSIVE]
    diamond = shapes.theta(diamond_size, 3, rng)
    return edits.extended(_with_cheap_chords(ring, diamond, costs), [], triple_edges)


def _ring_of_triangles(rng: Random, max_vertices: int) -> Instance:
    """Return a cycle with a chord over every third vertex, and those vertices matched by chords.

    This gives high sparsity ratios, since short cycles lower the right-hand side.
    """
    # Two triangles take 6 vertices of the cycle, and 3 on chords.
    triangles = 2 * rng.randint(2, max(max_vertices // 9, 2))
    length = 3 * triangles
    tips = rng.sample(range(1, length, 3), triangles)
    chords = [(tip - 1, tip + 1) for tip in tips]
    chords += zip(tips[::2], tips[1::2], strict=True)
    return _with_cheap_chords(list(range(length)), chords, [_EXPENSIVE] * length)


def shuffled(instance: Instance, rng: Random) -> Instance:
    """Return the same graph with random labels, and with its files in a random order."""
    vertices = range(len(instance.labels))
    order = rng.sample(vertices, len(vertices))
    number = {v: position for position, v in enumerate(order)}
    edges = [(number[u], number[v]) for u, v in rng.sample(instance.edges, len(instance.edges))]
    edges = [edge if rng.random() < 0.5 else (edge[1], edge[0]) for edge in edges]
    return Instance([str(v) for v in vertices], [instance.costs[v] for v in order], edges)


def with_other_costs(instance: Instance, rng: Random) -> Instance:
    """Return the instance with new costs on a few vertices: small ones, or those of others."""
    vertices = range(len(instance.labels))
    choices = [*instance.costs, *(Exact(rng.randint(0, 9)) for _ in vertices)]
    changed = rng.sample(vertices, min(len(vertices), rng.randint(1, 6)))
    return edits.with_costs(instance, {v: rng.choice(choices) for v in changed})


def mutated(instance: Instance, rng: Random, max_vertices: int) -> Instance:
    """Return the instance with a few random changes. One that makes it too large is skipped."""
    for _ in range(rng.choice(_MUTATION_COUNTS)):
        if not instance.edges:
            break
        changed = _with_one_change(instance, rng)
        if len(changed.labels) <= max_vertices:
            instance = changed
    return instance


def _with_one_change(instance: Instance, rng: Random) -> Instance:
    """Return the instance with one of ten equally likely changes. It must have an edge."""
    vertex_count = len(instance.labels)
    v = rng.randrange(vertex_count)
    w = rng.randrange(vertex_count)
    edge = rng.randrange(len(instance.edges))
    a, b = rng.sample(instance.edges[edge], 2)
    cost = rng.choice((rng.choice(instance.costs), min(instance.costs), Exact(rng.randint(0, 9))))
    new = vertex_count
    match rng.randrange(10):
        case 0:
            return edits.without_vertices(instance, {v})
        case 1:
            return edits.without_edges(instance, {edge})
        case 2:
            return edits.contracted(instance, a, b)
        case 3:  # Add an edge.
            return edits.extended(instance, [], [(v, w)])
        case 4:  # Add a path of two edges.
            return edits.extended(instance, [cost], [(v, new), (new, w)])
        case 5:  # Subdivide an edge.
            rest = edits.without_edges(instance, {edge})
            return edits.extended(rest, [cost], [(a, new), (new, b)])
        case 6:  # Make an edge into a triangle.
            return edits.extended(instance, [cost], [(a, new), (new, b)])
        case 7:  # Exchange the ends of two edges.
            other = rng.randrange(len(instance.edges))
            c, d = instance.edges[other]
            rest = edits.without_edges(instance, {edge, other})
            return edits.extended(rest, [], [(a, d), (c, b)])
        case 8:  # Raise a cost.
            return edits.with_costs(instance, {v: instance.costs[v] * rng.choice((2, 10)) + 1})
        case _:
            return edits.with_costs(instance, {v: cost})

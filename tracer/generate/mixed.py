"""Small graphs of many shapes, which between them reach the rare branches of the algorithms.

Plain random graphs almost never have necklaces, collisions or sparsity inequalities. Graphs of
high girth whose edges are paths and chains of cycles have them often.
"""

from random import Random

from core.events import Exact
from core.problem import Instance
from tracer.generate import shapes
from tracer.generate.shapes import Edges


def numbered(edges: Edges, costs: list[int]) -> Instance:
    return Instance([str(v) for v in range(len(costs))], [Exact(cost) for cost in costs], edges)


def mixed(rng: Random, most: int = 200) -> Instance:
    """A graph of at most `most` vertices, which must be at least 4."""
    edges = _shape(rng, most)
    while shapes.order_of(edges) > most:
        edges = _shape(rng, most)
    order = shapes.order_of(edges)
    renamed = rng.sample(range(order), order)
    edges = [(renamed[u], renamed[v]) for u, v in edges]
    return numbered(edges, _costs(edges, order, rng))


def _shape(rng: Random, most: int) -> Edges:
    size = rng.randint(2, min(most, 12))
    match rng.randrange(9 if most >= 30 else 5):
        case 0:
            return shapes.multigraph(size, rng.randint(size, 2 * size + 1), rng)
        case 1:
            return shapes.necklace(rng.randint(6, max(most // 3, 12)), rng)
        case 2:
            return shapes.with_chains(shapes.theta(2, rng.randint(3, 6), rng), 0.9, 3, rng)
        case 3:
            base = shapes.multigraph(rng.randint(2, 5), rng.randint(3, 9), rng)
            base = shapes.cage(3) if rng.random() < 0.3 else base
            return shapes.with_chains(base, rng.random(), 3, rng)
        case 4:
            return _necklace_in_the_making(rng)
        case 5:
            base = shapes.regular(rng.randint(6, 40), rng.choice((3, 3, 4)), rng)
        case 6:
            base = shapes.cage(rng.choice((5, 6, 7, 8)))
        case _:
            base = shapes.cage(rng.choice((7, 8, 10, 10, 12)))
    return shapes.with_chains(base, rng.random() ** 2, rng.randint(1, 4), rng)


def _necklace_in_the_making(rng: Random) -> Edges:
    """Three paths and a chain between 0 and 1. Two of these are no bonds until 3 has gone.

    By then the other two may be a triple of L, with which the support has to be made to agree.
    """
    builder = shapes.Builder(5, rng)
    builder.path(0, 1, rng.randint(1, 2))
    builder.path(0, 1, 1)
    builder.chain(0, 2, rng.randint(2, 4), cycles=1)
    builder.path(2, 1, rng.randint(0, 1))
    return [*builder.edges, (0, 4), (4, 1), (3, 0), (3, 1), (3, 2), (3, 4)]


def _costs(edges: Edges, order: int, rng: Random) -> list[int]:
    """Narrow ranges make ties, and dear branch vertices leave time for collisions."""
    low, high = rng.choice(((1, 1), (0, 3), (1, 3), (1, 9), (5, 9), (1, 100)))
    dear = rng.choice((1, 1, 4, 20))
    degree = [0] * order
    for edge in edges:
        for v in edge:
            degree[v] += 1
    return [rng.randint(low, high) * (dear if edges_at > 2 else 1) for edges_at in degree]

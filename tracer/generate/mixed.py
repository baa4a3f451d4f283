"""Small graphs of many shapes, which between them reach the rare branches of the algorithms.

On plain random graphs the solver almost never meets a necklace (Section 5.2.1 of the paper), a
collision (Section 5.2.4) or a sparsity inequality (Section 6.3). On graphs of high girth whose
edges are replaced by paths and chains of cycles, it meets them often. The sizes and probabilities
below are arbitrary.
"""

from random import Random

from core.events import Exact
from core.problem import Instance
from tracer.generate import shapes
from tracer.generate.shapes import Edges


def numbered_instance(edges: Edges, costs: list[int]) -> Instance:
    """Return the instance with these edges and costs whose labels are "0", "1", "2", ..."""
    return Instance([str(v) for v in range(len(costs))], [Exact(cost) for cost in costs], edges)


def random_instance(rng: Random, max_order: int = 200) -> Instance:
    """Return a random instance with at most `max_order` vertices, which must be at least 4."""
    edges = _random_shape(rng, max_order)
    while shapes.order_of(edges) > max_order:
        edges = _random_shape(rng, max_order)
    order = shapes.order_of(edges)
    renamed = rng.sample(range(order), order)
    edges = [(renamed[u], renamed[v]) for u, v in edges]
    return numbered_instance(edges, _random_costs(edges, order, rng))


def _random_shape(rng: Random, max_order: int) -> Edges:
    """Return a graph of a random shape, which may have more than `max_order` vertices."""
    size = rng.randint(2, min(max_order, 12))
    # The shapes from 5 on start from a regular graph, and need more room.
    match rng.randrange(9 if max_order >= 30 else 5):
        case 0:
            return shapes.multigraph(size, rng.randint(size, 2 * size + 1), rng)
        case 1:
            return shapes.necklace(rng.randint(6, max(max_order // 3, 12)), rng)
        case 2:
            return shapes.with_chains(shapes.theta(2, rng.randint(3, 6), rng), 0.9, 3, rng)
        case 3:
            base = shapes.multigraph(rng.randint(2, 5), rng.randint(3, 9), rng)
            base = shapes.cage(3) if rng.random() < 0.3 else base
            return shapes.with_chains(base, rng.random(), 3, rng)
        case 4:
            return _late_bonds(rng)
        case 5:
            base = shapes.regular(rng.randint(6, 40), rng.choice((3, 3, 4)), rng)
        case 6:
            base = shapes.cage(rng.choice((5, 6, 7, 8)))
        case _:
            base = shapes.cage(rng.choice((7, 8, 10, 10, 12)))
    return shapes.with_chains(base, rng.random() ** 2, rng.randint(1, 4), rng)


def _late_bonds(rng: Random) -> Edges:
    """Return three paths and a chain of cycles between 0 and 1, and a vertex 3 attached to two.

    Those two become bonds only when 3 is removed. By then the other two may be the handles of a
    triple in the list L, with which the support has to be made consistent (Section 5.2.2).
    """
    builder = shapes.PathBuilder(5, rng)
    builder.path(0, 1, rng.randint(1, 2))
    builder.path(0, 1, 1)
    builder.chain(0, 2, rng.randint(2, 4), cycle_probability=1)
    builder.path(2, 1, rng.randint(0, 1))
    return [*builder.edges, (0, 4), (4, 1), (3, 0), (3, 1), (3, 2), (3, 4)]


def _random_costs(edges: Edges, order: int, rng: Random) -> list[int]:
    """Return costs. Narrow ranges cause ties, and expensive branch vertices allow collisions."""
    low, high = rng.choice(((1, 1), (0, 3), (1, 3), (1, 9), (5, 9), (1, 100)))
    branch_factor = rng.choice((1, 1, 4, 20))
    degree = [0] * order
    for edge in edges:
        for v in edge:
            degree[v] += 1
    costs = [rng.randint(low, high) for _ in range(order)]
    for v in range(order):
        if degree[v] > 2:
            costs[v] *= branch_factor
    return costs

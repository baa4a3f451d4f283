"""Small reduced graphs on either side of the line that Algorithm 3 draws at nine edges.

Algorithm 3 adds a sparsity inequality only if the reduced graph has no diamond of at most 9 edges.
Random graphs below a hundred vertices nearly always have one. But if each vertex of a graph without
triangles is replaced by a cycle, the other cycles have at least 8 edges, and so every diamond has
at least 10. Random changes that keep it so then add cycles of length 2 and vertices of higher
degree. Every vertex keeps three neighbours, so the graph is its own reduced graph.
"""

from itertools import pairwise, product
from random import Random

from tracer.generate import shapes
from tracer.generate.shapes import Edges

SMALL = 9
"""The most edges of a diamond that Algorithm 3 takes."""
_LONGEST_SHORT_CYCLE = 6
_LONGEST_SECOND_CYCLE = 8
"""A diamond of at most 9 edges is the union of two cycles that have at most these lengths."""
_CHANGES_TRIED = 6


def smallest_diamond(edges: Edges) -> int:
    """Return the fewest edges of a diamond, or SMALL + 1 if every diamond has more than SMALL."""
    return min((union.bit_count() for union in _small_unions(edges)), default=SMALL + 1)


def _small_unions(edges: Edges) -> set[int]:
    """Return each union of at most 9 edges of two cycles that share an edge, as a bit mask."""
    cycles = _cycles(edges)
    short = [cycle for cycle in cycles if cycle.bit_count() <= _LONGEST_SHORT_CYCLE]
    unions = (one | other for one in short for other in cycles if one != other and one & other)
    return {union for union in unions if union.bit_count() <= SMALL}


def _cycles(edges: Edges) -> set[int]:
    """Return the cycles of at most 8 edges, each as a bit mask of positions in `edges`."""
    incident: dict[int, list[tuple[int, int]]] = {}
    for position, (u, v) in enumerate(edges):
        incident.setdefault(u, []).append((v, 1 << position))
        incident.setdefault(v, []).append((u, 1 << position))
    cycles = set()
    for least in incident:
        paths = [(least, 0, 0)]  # The last vertex, and masks of the vertices and of the edges.
        for u, visited, used in paths:
            may_grow = used.bit_count() + 1 < _LONGEST_SECOND_CYCLE
            for v, edge in incident[u]:
                if v == least and not used & edge:
                    cycles.add(used | edge)
                elif v > least and may_grow and not visited >> v & 1:
                    paths.append((v, visited | 1 << v, used | edge))
    return cycles


def truncated(edges: Edges, rng: Random) -> Edges:
    """Return the graph with each vertex of degree d replaced by a cycle of length d."""
    links = [(2 * position, 2 * position + 1) for position in range(len(edges))]
    rings: dict[int, list[int]] = {}
    for edge, link in zip(edges, links, strict=True):
        for v, end in zip(edge, link, strict=True):
            rings.setdefault(v, []).append(end)
    for ring in rings.values():
        rng.shuffle(ring)
    return links + [edge for ring in rings.values() for edge in pairwise([*ring, ring[0]])]


def truncated_bipartite(length: int, rng: Random) -> Edges:
    """Return a graph with triangles, three cycles of this length (3 to 5), and no small diamond."""
    return truncated(list(product(range(3), range(3, 3 + length))), rng)


def truncated_petersen(rng: Random) -> Edges:
    """Return a graph without a small diamond, whose first 15 edges may all be doubled."""
    return truncated(shapes.cage(5), rng)


def varied(edges: Edges, rng: Random) -> Edges:
    """Return a graph that has no small diamond after a few random changes that create none."""
    for _ in range(_CHANGES_TRIED):
        changed = _changed(edges, rng)
        if _is_reduced(changed) and smallest_diamond(changed) > SMALL:
            edges = changed
    return edges


def with_diamond_of(size: int, edges: Edges, rng: Random) -> Edges:
    """Change a graph without a small diamond until its smallest one has `size` edges, 8 or 9."""
    start = edges
    while True:
        changed = _changed(edges, rng)
        smallest = smallest_diamond(changed) if _is_reduced(changed) else 0
        if smallest == size:
            return changed
        # Going back now and then leads out of a graph from which no one change succeeds.
        edges = changed if smallest > size else rng.choice((edges, edges, start))


def with_one_diamond(lengths: tuple[int, int, int], rng: Random) -> Edges:
    """Return a graph with a diamond of three paths of these lengths, and no other small diamond.

    Each internal vertex of the diamond gets its third neighbour in the middle of an edge of a graph
    without a small diamond, wherever that creates none.
    """
    while True:
        host = truncated_petersen(rng)
        first = shapes.order_of(host)
        builder = shapes.PathBuilder(first + 2, rng)
        for length in lengths:
            builder.path(first, first + 1, length - 1)
        edges = host + builder.edges
        for v in range(first + 2, builder.order):
            middle = shapes.order_of(edges)
            for a, b in rng.sample(host, len(host)):
                rest = [edge for edge in edges if edge != (a, b)]
                attached = [*rest, (a, middle), (middle, b), (middle, v)]
                if len(_small_unions(attached)) == (sum(lengths) <= SMALL):
                    host.remove((a, b))
                    edges = attached
                    break
            else:
                break
        else:
            return edges


def _changed(edges: Edges, rng: Random) -> Edges:
    """Return the graph with one edge doubled, added or contracted, or two edges crossed over."""
    *rest, (a, b), (c, d) = rng.sample(edges, len(edges))
    match rng.randrange(4):
        case 0:
            return [*edges, (a, b)]
        case 1:
            return [*edges, (a, c)]
        case 2:
            return [*rest, (a, c), (b, d)]
        case _:
            last = shapes.order_of(edges) - 1
            merged = [(a if u == b else u, a if v == b else v) for u, v in (*rest, (c, d))]
            return [(b if u == last else u, b if v == last else v) for u, v in merged]


def _is_reduced(edges: Edges) -> bool:
    """Return whether the graph has no loop, and each vertex has at least three neighbours."""
    neighbours: dict[int, set[int]] = {}
    for u, v in edges:
        neighbours.setdefault(u, set()).add(v)
        neighbours.setdefault(v, set()).add(u)
    return all(len(others) >= 3 and v not in others for v, others in neighbours.items())

"""PathBuilders of multigraphs on the vertices 0, 1, 2, ..., as lists of edges.

A parameter `size` is the approximate number of vertices. A chain of cycles is a path in which edges
are replaced by cycles, so that consecutive cycles share one vertex.
"""

from collections.abc import Iterable
from itertools import combinations, pairwise, product
from math import isqrt, pi, sqrt
from random import Random

import networkx as nx

Edges = list[tuple[int, int]]

_CAGE_LCF = {
    3: (4, [2]),
    4: (6, [3]),
    6: (14, [5, -5]),
    7: (24, [12, 7, -7]),
    8: (30, [-13, -9, 7, -7, 9, 13]),
    10: (70, [-29, -19, -13, 13, 21, -27, 27, 33, -13, 13, 19, -21, -33, 29]),
    12: (126, [17, 27, -13, -59, -35, 35, -11, 13, -53, 53, -27, 21, 57, 11, -21, -57, 59, -17]),
}
"""Cubic cages by girth: the order, and the shifts of the Lederberg-Coxeter-Frucht notation."""
CAGE_GIRTHS = sorted({5, *_CAGE_LCF})
"""The cage of girth 5, the Petersen graph, is not Hamiltonian and so has no such notation."""
_INTERNAL_VERTEX_COUNTS = (0, 1, 1, 1, 2)
"""The number of internal vertices on each side of a cycle in a chain is drawn from these."""
_PATH_PROBABILITY = 0.3
"""How often `with_chains` replaces an edge by a plain path rather than by a chain."""


def order_of(edges: Iterable[tuple[int, int]]) -> int:
    """Return the number of vertices, which is one more than the largest end of an edge."""
    return max((max(edge) for edge in edges), default=-1) + 1


class PathBuilder:
    """Builds a graph by joining vertices with paths and chains of cycles through new vertices."""

    def __init__(self, order: int, rng: Random) -> None:
        self.order = order
        self.edges: Edges = []
        self._rng = rng

    def new_vertices(self, count: int) -> range:
        """Add this many vertices, and return them."""
        self.order += count
        return range(self.order - count, self.order)

    def path(self, u: int, v: int, internal: int) -> None:
        """Join u and v by a path with this many internal vertices."""
        self.edges += pairwise([u, *self.new_vertices(internal), v])

    def chain(self, u: int, v: int, links: int, cycle_probability: float = 0.75) -> None:
        """Join u and v by a chain whose links are cycles with this probability, or else edges."""
        rng = self._rng
        for a, b in pairwise([u, *self.new_vertices(links - 1), v]):
            if rng.random() < cycle_probability:
                self.path(a, b, rng.choice(_INTERNAL_VERTEX_COUNTS))
                self.path(a, b, rng.choice(_INTERNAL_VERTEX_COUNTS))
            else:
                self.path(a, b, 0)


def theta(size: int, paths: int, rng: Random) -> Edges:
    """Return two vertices joined by several paths of random lengths."""
    builder = PathBuilder(2, rng)
    internal = max(size - 2, 0)
    boundaries = sorted(rng.randint(0, internal) for _ in range(paths - 1))
    for start, end in pairwise([0, *boundaries, internal]):
        builder.path(0, 1, end - start)
    return builder.edges


def necklace(size: int, rng: Random) -> Edges:
    """Return a closed chain of cycles."""
    builder = PathBuilder(1, rng)
    builder.chain(0, 0, max(size // 3, 2), cycle_probability=1)
    return builder.edges


def cage(girth: int) -> Edges:
    """Return a smallest cubic graph of this girth. Raise ValueError if none is built in."""
    if girth not in CAGE_GIRTHS:
        raise ValueError(f"no cage of girth {girth} is built in: choose from {CAGE_GIRTHS}")
    if girth == 5:
        return list(nx.petersen_graph().edges)
    order, shifts = _CAGE_LCF[girth]
    return list(nx.LCF_graph(order, shifts, order // len(shifts)).edges)


def lift(edges: Edges, sheets: int, rng: Random) -> Edges:
    """Return a random covering graph: `sheets` copies of each vertex, and a matching per edge.

    It has the same degrees as the given graph, and at least its girth.
    """
    lifted = []
    for u, v in edges:
        images = rng.sample(range(sheets), sheets)
        lifted += [(u * sheets + i, v * sheets + j) for i, j in enumerate(images)]
    return lifted


def regular(size: int, degree: int, rng: Random) -> Edges:
    """Return a random simple graph in which every vertex has this degree."""
    order = max(size, degree + 1)
    if order * degree % 2:  # The sum of the degrees must be even.
        order += 1
    return sorted(nx.random_regular_graph(degree, order, rng).edges)


def grid(size: int) -> Edges:
    """Return a grid that is as nearly square as possible."""
    width = max(isqrt(size), 2)
    order = width * max(size // width, 2)
    across = [(v, v + 1) for v in range(order) if (v + 1) % width]
    return sorted(across + [(v, v + width) for v in range(order - width)])


def attachment(size: int, degree: int, rng: Random) -> Edges:
    """Return a Barabási-Albert graph, in which a few vertices have very high degree."""
    return list(nx.barabasi_albert_graph(max(size, degree + 1), degree, rng).edges)


def half_of_all_pairs(size: int, rng: Random) -> Edges:
    """Return the random graph G(n, 1/2), or a single edge if that has none."""
    return [ends for ends in combinations(range(size), 2) if rng.random() < 0.5] or [(0, 1)]


def geometric(size: int, degree: int, rng: Random) -> Edges:
    """Return a random geometric graph whose average degree is about `degree`.

    Points in a square are joined if their distance is below 1. They are kept in unit cells, so that
    each is compared only with those in the nine cells around it.
    """
    side = sqrt(pi * size / degree)
    cells: dict[complex, list[tuple[int, complex]]] = {}
    edges: Edges = []
    for v in range(size):
        point = complex(rng.random(), rng.random()) * side
        cell = complex(int(point.real), int(point.imag))
        for offset in product((-1, 0, 1), repeat=2):
            near = cells.get(cell + complex(*offset), ())
            edges += [(u, v) for u, other in near if abs(point - other) < 1]
        cells.setdefault(cell, []).append((v, point))
    return sorted(edges) or [(0, 1)]


def complete_bipartite(size: int) -> Edges:
    """Return a complete bipartite graph whose sides differ by at most one vertex."""
    half = max(size // 2, 1)
    return list(product(range(half), range(half, max(size, 2))))


def with_hub(edges: Edges, rng: Random) -> Edges:
    """Return the graph with one more vertex, the hub, joined to a random tenth of the others."""
    hub = order_of(edges)
    return edges + [(v, hub) for v in sorted(rng.sample(range(hub), hub // 10 + 1))]


def with_chains(edges: Edges, share: float, longest: int, rng: Random) -> Edges:
    """Return the graph with each edge replaced, with probability `share`, by a path or a chain.

    A path has up to `longest` internal vertices, and a chain up to `longest` links.
    """
    builder = PathBuilder(order_of(edges), rng)
    for u, v in edges:
        if rng.random() >= share:
            builder.path(u, v, 0)
        elif rng.random() < _PATH_PROBABILITY:
            builder.path(u, v, rng.randint(1, longest))
        else:
            builder.chain(u, v, rng.randint(1, longest))
    return builder.edges


def small_blocks(size: int, rng: Random) -> Edges:
    """Return a random tree of blocks, each a cycle of 3 to 6 vertices with 1 or 2 more edges."""
    builder = PathBuilder(1, rng)
    while builder.order < max(size, 2):
        block = [rng.randrange(builder.order), *builder.new_vertices(rng.randint(2, 5))]
        ring = list(pairwise([*block, block[0]]))
        builder.edges += ring + rng.sample(list(combinations(block, 2)), rng.randint(1, 2))
    return builder.edges


def multigraph(size: int, edges: int, rng: Random) -> Edges:
    """Return this many edges between uniformly random pairs, with repeats but without loops."""
    order = max(size, 2)
    starts = [rng.randrange(order) for _ in range(edges)]
    return [(u, (u + rng.randrange(1, order)) % order) for u in starts]

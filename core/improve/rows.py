"""The inequalities that cutting planes add. docs/improve.md proves them."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from core.events import CutKind, Exact
from core.graph.reduced import Adjacency

ONE = Exact(1)
TRIANGLE_FREE, SIMPLE, MULTIPLE = Exact(4, 3), Exact(3, 2), Exact(2)
"""The most edges for each vertex but one in a forest of cacti of each sort."""


class Cut(NamedTuple):
    kind: CutKind
    coefficients: Mapping[int, Exact]
    rhs: Exact
    k: Exact | None = None


def diamond(vertices: Collection[int]) -> Cut:
    return Cut("diamond", dict.fromkeys(sorted(vertices), ONE), ONE)


def clique(vertices: Collection[int]) -> Cut:
    return Cut("clique", dict.fromkeys(sorted(vertices), ONE), Exact(len(vertices) - 3))


def density(adjacency: Adjacency, vertices: set[int]) -> Cut | None:
    """With the least k that the induced subgraph allows. None if that has fewer than two edges."""
    inside = {v: adjacency[v].keys() & vertices for v in sorted(vertices)}
    degrees = {v: sum([adjacency[v][w] for w in near]) for v, near in inside.items()}
    if (edges := sum(degrees.values()) // 2) < 2:
        return None
    k = TRIANGLE_FREE
    if 2 * edges > sum(map(len, inside.values())):
        k = MULTIPLE
    elif any(not near.isdisjoint(inside[w]) for near in inside.values() for w in near):
        k = SIMPLE
    less_k = {degree: degree - k for degree in set(degrees.values())}
    coefficients = {v: less_k[degree] for v, degree in degrees.items()}
    return Cut("density", coefficients, edges - k * (len(vertices) - 1), k)

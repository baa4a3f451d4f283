"""The inequalities that cutting planes add. docs/improve.md proves them."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from core.events import CutKind, Exact
from core.graph.reduced import Adjacency
from core.improve.cuts.girth import girth

ONE = Exact(1)


class Cut(NamedTuple):
    kind: CutKind
    coefficients: Mapping[int, Exact]
    rhs: Exact
    k: Exact | None = None
    merged: Sequence[Sequence[int]] = ()
    dropped: Sequence[tuple[int, int]] = ()
    """The row is about the minor in which these sets are contracted, and these edges are gone."""


def diamond(vertices: Collection[int]) -> Cut:
    return Cut("diamond", dict.fromkeys(sorted(vertices), ONE), ONE)


def clique(vertices: Collection[int]) -> Cut:
    return Cut("clique", dict.fromkeys(sorted(vertices), ONE), Exact(len(vertices) - 3))


def density(adjacency: Adjacency, vertices: set[int], least_girth: int | None = None) -> Cut | None:
    """With k = g / (g - 1) for the girth g. None if the vertices have fewer than two edges."""
    degrees = {
        v: sum([adjacency[v][w] for w in adjacency[v].keys() & vertices]) for v in sorted(vertices)
    }
    if (edges := sum(degrees.values()) // 2) < 2:
        return None
    g = least_girth or girth(adjacency, vertices)
    k = Exact(g, g - 1)
    less_k = {degree: degree - k for degree in set(degrees.values())}
    coefficients = {v: less_k[degree] for v, degree in degrees.items()}
    return Cut("density", coefficients, edges - k * (len(vertices) - 1), k)


def on_minor(cut: Cut, nodes: Mapping[int, Sequence[int]]) -> Cut:
    """Each vertex gets the coefficient of its node, which must not be negative."""
    coefficients = {v: a for node, a in cut.coefficients.items() for v in nodes[node]}
    merged = [nodes[node] for node in cut.coefficients if nodes[node][1:]]
    return cut._replace(coefficients=coefficients, merged=merged)

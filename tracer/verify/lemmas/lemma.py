"""What a lemma is given, and what it returns."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from core.events import Exact, Label
from tracer.state.graph import Neighbours

ONE = Exact(1)

VertexLists = Sequence[Sequence[Label]]


class Inequality(NamedTuple):
    """The inequality sum of coefficients[v] x(v) >= rhs."""

    coefficients: Mapping[Label, Exact]
    rhs: Exact


class Hint(NamedTuple):
    """Says which lemma to apply, and to what. A wrong hint can only make a proof fail."""

    lemma: str
    weight: Exact = ONE
    """A certificate may add up several lemmas, each times its weight."""
    vertices: Sequence[Label] | None = None
    """By default, those of the claimed inequality that are inside none of the bonds."""
    q: int = 1
    """For sparsity and density: a cycle of at most this many edges is short."""
    bonds: Sequence[VertexLists] = ()
    """For sparsity: each bond is one or two paths, each of which counts as an edge."""
    merged: VertexLists = ()
    """Connected sets of vertices to contract first."""
    dropped: VertexLists = ()
    """Edges to delete first."""
    levels: Mapping[Label, Exact] = MappingProxyType({})
    """For toll: the level of each vertex."""
    tolls: Mapping[Label, Mapping[Label, Exact]] = MappingProxyType({})
    """For toll: `tolls[u][v]` is the toll of each edge between u and v."""


class Context(NamedTuple):
    """What some lemmas need beside their graph."""

    hint: Hint
    claimed: Inequality
    whole: Neighbours
    """The graph from which the lemma's own graph was taken."""


class Conclusion(NamedTuple):
    """An inequality that a lemma has proved valid."""

    coefficients: Mapping[Label, Exact]
    rhs: Exact
    attained_by: Sequence[Label] | None = None
    """If `rhs` was found by search and not by a formula, a hitting set that meets it exactly."""


Lemma = Callable[[Neighbours, Context], Conclusion]
"""Takes the graph on the hint's vertices, which it may change. Raises PremiseError."""


class PremiseError(Exception):
    """The lemma does not apply, for a reason that shows at these vertices."""

    def __init__(self, reason: str, vertices: Iterable[Label] = ()) -> None:
        super().__init__(reason)
        self.vertices = tuple(vertices)

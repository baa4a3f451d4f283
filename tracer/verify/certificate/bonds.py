"""Bonds that grow by splices, and the least that a hitting set must take to narrow each.

The *bond* of two vertices is at first the edges between them. The *splice* (u, v, w) joins the bond
of u and v, the vertex v, and the bond of v and w in series, and adds the result in parallel to the
bond of u and w. From then on v is *internal*, and its other bonds are never used. So no two bonds
that are in use share an internal vertex. This is the reduction of Section 3.2 of the paper, but
nothing is ever deleted: a vertex with the coefficient 0 costs nothing to take, which is as good.

The *width* of a bond is the most parallel edges between its ends that it has as a minor. Its
*costs* are three lower bounds on the coefficients that one must take of its internal vertices, to
leave a width of at most 0, 1 and 2. They are counted in halves, and only up to 4 halves.

A bond is a tree of joins. The order of the members of a join does not matter, so the larger of two
chains takes the smaller as a member, and a long chain has logarithmic depth. A changed coefficient
is passed up the tree for as long as it changes the costs.
"""

from collections.abc import Callable
from functools import cache, reduce

from core.events import Label
from tracer.state.graph import Ends, Neighbours, ends_of
from tracer.verify.lemmas.lemma import PremiseError
from tracer.verify.rules import quote

Costs = tuple[int, ...]
_Rule = Callable[[Costs, Costs], Costs]

_MOST_HALVES = 4
_COSTS_OF_EDGES = [(_MOST_HALVES,) * edges + (0,) * (3 - edges) for edges in range(4)]
"""By the number of parallel input edges, which no internal vertex can take away."""


@cache
def _in_series(x: Costs, y: Costs) -> Costs:
    """The width is 0 if that of either is, and otherwise the larger of the two."""
    return tuple(min(x[0], y[0], x[j] + y[j]) for j in range(3))


@cache
def _in_parallel(x: Costs, y: Costs) -> Costs:
    """The widths add up."""
    return tuple(min(_MOST_HALVES, *(x[i] + y[j - i] for i in range(j + 1))) for j in range(3))


class _Node:
    """A leaf of a bond's tree, which is a vertex or some parallel edges, or a join of members."""

    __slots__ = ("costs", "ends", "members", "parent", "rule", "size")

    def __init__(self, costs: Costs, rule: _Rule = _in_parallel, size: int = 1) -> None:
        self.costs = costs
        self.rule = rule
        self.size = size
        self.members: dict[Costs, int] = {}
        """How many members have each value of `costs`."""
        self.parent: _Node | None = None
        self.ends: Ends | None = None

    def costs_with(self, member: Costs) -> Costs:
        """Count one more member with these costs, and return what all members give."""
        self.members[member] = self.members.get(member, 0) + 1
        # Fewer copies of a member never give higher costs, and three are enough for any proof.
        some = [costs for costs, count in self.members.items() for _ in range(min(count, 3))]
        return reduce(self.rule, some)


def _join(rule: _Rule, one: _Node, other: _Node) -> _Node:
    small, large = (one, other) if one.size < other.size else (other, one)
    whole = large if large.members and large.rule is rule else _Node((), rule, size=0)
    for member in (small,) if whole is large else (small, large):
        member.parent = whole
        whole.size += member.size
        whole.costs = whole.costs_with(member.costs)
    return whole


class Bonds:
    """The bonds of a graph, at coefficients that change and are never negative."""

    def __init__(self, graph: Neighbours) -> None:
        self._graph = graph
        self._roots: dict[Ends, _Node] = {}
        self._leaves: dict[Label, _Node] = {}
        self.tenths = dict.fromkeys(graph, 0)
        """The coefficient of each vertex in tenths, rounded down."""
        self.changed = dict.fromkeys((u, v) for u, near in graph.items() for v in near if u < v)
        """The ends of the bonds whose costs may have changed since the caller cleared this."""

    def is_internal(self, v: Label) -> bool:
        return v in self._leaves

    def costs(self, u: Label, v: Label) -> Costs:
        """Return the costs of the bond between two vertices that are not internal."""
        if (root := self._roots.get(ends_of(u, v))) is not None:
            return root.costs
        return _COSTS_OF_EDGES[min(self._graph[u].get(v, 0), 3)]

    def set_coefficient(self, v: Label, tenths: int) -> None:
        self.tenths[v] = tenths
        if (node := self._leaves.get(v)) is None:
            return
        costs = self._costs_of_vertex(v)
        while (parent := node.parent) is not None and costs != node.costs:
            parent.members[node.costs] -= 1
            node.costs = costs
            node, costs = parent, parent.costs_with(costs)
        if costs != node.costs and node.ends is not None:
            self.changed[node.ends] = None
        node.costs = costs

    def splice(self, u: Label, v: Label, w: Label) -> None:
        """Make v internal to the bond of u and w, or raise PremiseError."""
        if len({each for each in (u, v, w) if each not in self._leaves}) < 3:
            text = "are not three different vertices of which none is spliced yet"
            raise PremiseError(f"{quote(u, v, w)} {text}", [u, v, w])
        self._leaves[v] = node = _Node(self._costs_of_vertex(v))
        node = _join(_in_series, _join(_in_series, self._take(u, v), node), self._take(v, w))
        ends = ends_of(u, w)
        if ends in self._roots or w in self._graph[u]:
            node = _join(_in_parallel, self._take(u, w), node)
        self._roots[ends], node.ends = node, ends
        self.changed[ends] = None

    def _take(self, u: Label, v: Label) -> _Node:
        return self._roots.pop(ends_of(u, v), None) or _Node(self.costs(u, v))

    def _costs_of_vertex(self, v: Label) -> Costs:
        return min(self.tenths[v] // 5, _MOST_HALVES), 0, 0

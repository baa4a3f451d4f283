"""The extended sparsity inequality (Lemmas 6.1 to 6.3 of the paper) for any q, and density cuts.

The *skeleton* is the graph on the hint's n vertices, with one more edge for each path of a bond. It
has m edges. A cycle of i <= q edges is *short*, and has the share (q - i + 1) / q. No two short
cycles may share an edge. Let k = (q + 1) / q.

Let a hitting set take the vertices Y of the skeleton, and meet h of the paths. What is left of the
skeleton, F, is a minor of what is left of the graph, so it is a forest of cacti.

(a) If F is not empty, it has at most k (n - |Y| - 1) edges, plus the shares of its short cycles.
    For a spanning forest has at most n - |Y| - 1 edges, each other edge closes a cycle on i - 1 of
    them that no other cycle uses, and 1 <= (i - 1) / q + its share.
(b) F has at least m - (the degrees of Y) + (the edges within Y) - h edges.
(c) A short cycle with j vertices in Y has at least 2j - i edges within Y. So its share, plus those
    edges, is at least j share / floor(i / 2); and if j > 0 it is not a cycle of F.

Together they give an inequality in which a vertex of the skeleton has its degree, less k, less
share / floor(i / 2) for each short cycle through it; an internal vertex has the number of paths
through it; and the right-hand side is m - k (n - 1), less all shares. If F is empty, the left-hand
side is at least the sum of the skeleton's coefficients, so no more than that sum is asked for.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise

from core.events import Exact, Label
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.verify.lemmas.lemma import Conclusion, Context, PremiseError, VertexLists
from tracer.verify.rules import quote, quote_list

Edge = tuple[Label, Label, int]
"""Its ends in order, and which of the parallel edges between them it is."""


def sparsity_lemma(skeleton: Neighbours, context: Context) -> Conclusion:
    """Prove the inequality above, if the bonds are real and no two short cycles share an edge."""
    q = context.hint.q
    paths_through: Counter[Label] = Counter()
    for bond in context.hint.bonds:
        _require_bond(context.whole, skeleton, bond)
        internal = [v for path in bond for v in path[1:-1]]
        if shared := [v for v in internal if v in paths_through or v in skeleton]:
            raise PremiseError(f"{quote(shared[0])} is inside a bond, and elsewhere too")
        paths_through.update(internal)
        u, v = bond[0][0], bond[0][-1]
        skeleton[u][v] = skeleton[v][u] = skeleton[u].get(v, 0) + len(bond)
    cycle_on: dict[Edge, frozenset[Edge]] = {}
    for edges in _short_cycles(skeleton, q):
        cycle = frozenset(edges)
        if any(cycle_on.setdefault(edge, cycle) != cycle for edge in cycle):
            raise PremiseError(f"two cycles of at most {q} edges share an edge")
    coefficients, rhs = _inequality_of(skeleton, q, set(cycle_on.values()))
    return Conclusion(coefficients | {v: Exact(n) for v, n in paths_through.items()}, rhs)


def density_lemma(graph: Neighbours, context: Context) -> Conclusion:
    """Prove the inequality above for a graph with at least two edges and no short cycle.

    It is then sum of (degree(v) - k) x(v) >= m - k (n - 1).
    """
    q = context.hint.q
    if sum(sum(near.values()) for near in graph.values()) // 2 < 2:
        raise PremiseError("a density cut needs at least two edges among its vertices", graph)
    if cycle := next(_short_cycles(graph, q), None):
        u, v, _ = cycle[0]
        text = f"k is {Exact(q + 1, q)}, but a cycle of fewer than {q + 1} edges is at"
        raise PremiseError(f"{text} {quote(u, v)}", (u, v))
    return Conclusion(*_inequality_of(graph, q, ()))


def _inequality_of(
    skeleton: Neighbours, q: int, short_cycles: Iterable[frozenset[Edge]]
) -> tuple[dict[Label, Exact], Exact]:
    """Return the coefficients of the skeleton's vertices, and the right-hand side."""
    k = Exact(q + 1, q)
    degrees = {v: sum(near.values()) for v, near in skeleton.items()}
    coefficients = {v: degree - k for v, degree in degrees.items()}
    rhs = sum(degrees.values()) // 2 - k * (len(skeleton) - 1)
    for cycle in short_cycles:
        share = Exact(q - len(cycle) + 1, q)
        rhs -= share
        for v in {end for edge in cycle for end in edge[:2]}:
            coefficients[v] -= share / (len(cycle) // 2)
    return coefficients, min(rhs, sum(coefficients.values(), ZERO))


def _require_bond(graph: Neighbours, skeleton: Neighbours, bond: VertexLists) -> None:
    """Raise unless the bond is one path, or two different ones, between ends in the skeleton."""
    if len(bond) not in (1, 2) or any(len(path) < 3 for path in bond):
        raise PremiseError("a bond is one or two paths, each with an internal vertex")
    for path in bond:
        if len(set(path)) < len(path) or any(v not in graph[u] for u, v in pairwise(path)):
            raise PremiseError(f"{quote_list(path)} are not a path")
        ends = path[0], path[-1]
        if ends != (bond[0][0], bond[0][-1]) or not all(v in skeleton for v in ends):
            raise PremiseError(f"the path {quote_list(path)} does not join the ends of its bond")
    same = len(bond) == 2 and bond[0] == bond[1]
    if same and all(graph[u][v] == 1 for u, v in pairwise(bond[0])):
        raise PremiseError(
            f"the path {quote_list(bond[0])} is given twice, but has no parallel edge"
        )


def _short_cycles(graph: Neighbours, q: int) -> Iterator[list[Edge]]:
    """Yield cycles of at most q edges, perhaps repeatedly. If no two share an edge, that is all.

    Each vertex in turn is the root of a breadth-first tree, and is then left out; high degrees go
    first. Take any short cycle, and the first of its vertices to be a root. Each of its edges uv
    has depth(u) + depth(v) + 1 <= q, so the cycle is a sum, modulo 2, of cycles that are yielded.
    If those share no edge, it is one of them.
    """
    if q < 2:
        return
    done: set[Label] = set()
    for root in sorted(graph, key=lambda v: -len(graph[v])):
        depth, parent, queue = {root: 0}, {root: root}, [root]
        for u in queue:
            steps = depth[u] + 1
            if 2 * steps - 1 > q:
                break
            for v, edges in graph[u].items():
                if v not in depth:
                    if v in done or 2 * steps > q:
                        continue
                    depth[v], parent[v] = steps, u
                    queue.append(v)
                # Between a vertex and its parent, the first parallel edge belongs to the tree.
                first = 1 if parent[v] == u or parent[u] == v else 0
                if first < edges and steps + depth[v] <= q:
                    for copy in range(first, edges):
                        yield [_edge(u, v, copy), *_tree_path(parent, depth, u, v)]
        done.add(root)


def _tree_path(
    parent: dict[Label, Label], depth: dict[Label, int], u: Label, v: Label
) -> Iterator[Edge]:
    while u != v:
        if depth[u] < depth[v]:
            u, v = v, u
        yield _edge(u, parent[u], 0)
        u = parent[u]


def _edge(u: Label, v: Label, copy: int) -> Edge:
    return (u, v, copy) if u < v else (v, u, copy)

"""Guesses which lemma proves an inequality, from its coefficients and the graph.

A hint names a lemma and the vertices to apply it to. Guessing serves certificates whose hints are
missing or fail, and the export, which writes hints for the inequalities of the paper's run. No
guess is trusted: the lemmas check every premise.

docs/algorithms.md has a glossary of the terms.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise

from core.events import Exact, Label
from tracer.state.blocks import components
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.state.minors import induced
from tracer.verify.lemmas.lemma import Hint, Inequality, VertexLists

Guess = Callable[[Neighbours, Inequality], list[Hint]]
_PAPERS_Q, _MOST_Q = 5, 15
"""The paper's sparsity inequality has the first q, and density cuts have up to the second."""


def hints_for(graph: Neighbours, inequality: Inequality, kind: str | None) -> list[Hint]:
    """Return the hints that prove an inequality of this kind, if it is as a trace would have it."""
    return _GUESSES[kind](graph, inequality) if kind in _GUESSES else []


def guesses(graph: Neighbours, inequality: Inequality, kind: str | None) -> Iterator[list[Hint]]:
    """Yield lists of hints that may prove the inequality at some scale, the likeliest first."""
    yield hints_for(graph, inequality, kind)
    yield from (guess(graph, inequality) for name, guess in _GUESSES.items() if name != kind)
    yield from ([Hint("sparsity", q=q)] for q in range(1, _MOST_Q + 1))


def _at_least(inequality: Inequality, share: Exact) -> list[Label]:
    """Return the vertices whose coefficient is at least this share of the right-hand side.

    The right-hand side is first raised by all that the negative coefficients could take away.
    """
    needed = inequality.rhs - sum((a for a in inequality.coefficients.values() if a < 0), ZERO)
    return [v for v, a in inequality.coefficients.items() if a >= share * needed]


def _unless_all(inequality: Inequality, vertices: list[Label]) -> list[Label] | None:
    """Return the vertices for a hint, or None if they are the default: all of the inequality's."""
    return None if len(vertices) == len(inequality.coefficients) else vertices


def _diamond(_: Neighbours, inequality: Inequality) -> list[Hint]:
    return [Hint("diamond", vertices=_unless_all(inequality, _at_least(inequality, Exact(1))))]


def _blended(graph: Neighbours, inequality: Inequality) -> list[Hint]:
    """Guess the mean of two diamonds that take opposite handles of each tied cycle (Lemma 5.4)."""
    whole = dict.fromkeys(_at_least(inequality, Exact(1)))
    halves = [v for v in _at_least(inequality, Exact(1, 2)) if v not in whole]
    if not halves:
        return _diamond(graph, inequality)
    sides = list(whole), list(whole)
    seen: Counter[frozenset[Label]] = Counter()
    for handle in components(induced(graph, halves)):
        ends = frozenset(w for v in handle for w in graph[v] if w in whole)
        sides[seen[ends] % 2].extend(handle)
        seen[ends] += 1
    return [Hint("diamond", Exact(1, 2), side) for side in sides]


def _clique(_: Neighbours, inequality: Inequality) -> list[Hint]:
    return [Hint("clique", vertices=_unless_all(inequality, _positive(inequality)))]


def _density(graph: Neighbours, inequality: Inequality) -> list[Hint]:
    """Guess q from any one coefficient, which is its vertex's degree less (q + 1) / q."""
    for v, a in inequality.coefficients.items():
        k = sum(edges for w, edges in graph[v].items() if w in inequality.coefficients) - a
        return [Hint("sparsity", q=min(int(k.denominator), _MOST_Q))]
    return []


def _sparsity(graph: Neighbours, inequality: Inequality) -> list[Hint]:
    """Guess the branch vertices and bonds, by reducing the graph on the positive coefficients."""
    support = induced(graph, _positive(inequality))
    branch = _branch_vertices(support)
    internal = induced(support, [v for v in support if v not in branch])
    bonds = [_paths_through(support, inside) for inside in components(internal)]
    vertices = None if len(support) == len(inequality.coefficients) else list(branch)
    return [Hint("sparsity", vertices=vertices, q=_PAPERS_Q, bonds=bonds)]


def _positive(inequality: Inequality) -> list[Label]:
    return [v for v, a in inequality.coefficients.items() if a > 0]


def _branch_vertices(graph: Neighbours) -> Neighbours:
    """Return the graph after its bonds are reduced (Section 3.2 of the paper)."""
    reduced = {v: dict(near) for v, near in graph.items()}
    queue = list(reduced)
    for v in queue:
        near = reduced.get(v, {})
        if len(near) == 2 and (width := max(near.values())) <= 2:
            u, w = reduced.pop(v)
            del reduced[u][v], reduced[w][v]
            reduced[u][w] = reduced[w][u] = reduced[u].get(w, 0) + width
            queue += u, w
    return reduced


def _paths_through(graph: Neighbours, inside: list[Label]) -> VertexLists:
    """Return a shortest path through a bond and, if it has cycles, one along their other handles.

    `inside` has the bond's internal vertices.
    """
    members = set(inside)
    start, *_, end = dict.fromkeys(w for v in inside for w in graph[v] if w not in members)
    # Search breadth first from the far end. `after` leads each vertex towards it.
    queue = [v for v in inside if end in graph[v]]
    after = dict.fromkeys(queue, end)
    for u in queue:
        new = [v for v in graph[u] if v in members and v not in after]
        queue += new
        after.update(dict.fromkeys(new, u))
    first = [start, next(v for v in queue if start in graph[v])]
    while first[-1] != end:
        first.append(after[first[-1]])
    # The second path takes an unused vertex where it can, and otherwise follows the first.
    onward, unused = dict(pairwise(first)), members.difference(first)
    second, seen = [start], {start}
    while (u := second[-1]) != end:
        near = inside if u == start else graph[u]
        ways = [v for v in near if v in unused and u in graph[v]]
        ways += [onward[u]] if u in onward else [v for v in near if v not in seen]
        if not ways or ways[0] in seen:
            return [first]
        second.append(ways[0])
        seen.add(ways[0])
        unused.discard(ways[0])
    twice = second != first or any(graph[u][v] > 1 for u, v in pairwise(first))
    return [first, second] if twice else [first]


_GUESSES: dict[str | None, Guess] = {
    "diamond": _diamond,
    "blended": _blended,
    "clique": _clique,
    "density": _density,
    "sparsity": _sparsity,
}

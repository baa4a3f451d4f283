"""Guesses at the hints for a row, from its coefficients and the graph. None is trusted."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise

from core.events import Exact, Label
from tracer.state.blocks import components
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.state.minors import induced
from tracer.verify.certificate.combination import Hint, Inequality, Paths

Guess = Callable[[Neighbours, Inequality], list[Hint]]
_PAPERS_Q, _MOST_Q = 5, 15


def hints_for(graph: Neighbours, row: Inequality, kind: str | None) -> list[Hint]:
    """They prove a row that is of this kind as a trace has it."""
    return _GUESSES[kind](graph, row) if kind in _GUESSES else []


def guesses(graph: Neighbours, row: Inequality, kind: str | None) -> Iterator[list[Hint]]:
    """The likeliest first. Each may prove the row once it is scaled."""
    yield hints_for(graph, row, kind)
    yield from (guess(graph, row) for name, guess in _GUESSES.items() if name != kind)
    yield from ([Hint("sparsity", q=q)] for q in range(1, _MOST_Q + 1))


def _at_least(row: Inequality, share: Exact) -> list[Label]:
    """The vertices that give this share of what is needed once every negative term counts."""
    needed = row.rhs - sum((a for a in row.coefficients.values() if a < 0), ZERO)
    return [v for v, a in row.coefficients.items() if a >= share * needed]


def _unless_all(row: Inequality, vertices: list[Label]) -> list[Label] | None:
    return None if len(vertices) == len(row.coefficients) else vertices


def _diamond(_: Neighbours, row: Inequality) -> list[Hint]:
    return [Hint("diamond", vertices=_unless_all(row, _at_least(row, Exact(1))))]


def _blended(graph: Neighbours, row: Inequality) -> list[Hint]:
    """The mean of two diamonds, which take opposite handles of each tied cycle."""
    whole = dict.fromkeys(_at_least(row, Exact(1)))
    halves = [v for v in _at_least(row, Exact(1, 2)) if v not in whole]
    if not halves:
        return _diamond(graph, row)
    sides = list(whole), list(whole)
    seen: Counter[frozenset[Label]] = Counter()
    for handle in components(induced(graph, halves)):
        ends = frozenset(w for v in handle for w in graph[v] if w in whole)
        sides[seen[ends] % 2].extend(handle)
        seen[ends] += 1
    return [Hint("diamond", Exact(1, 2), side) for side in sides]


def _clique(_: Neighbours, row: Inequality) -> list[Hint]:
    return [Hint("clique", vertices=_unless_all(row, _positive(row)))]


def _density(graph: Neighbours, row: Inequality) -> list[Hint]:
    """A coefficient is the degree less (q + 1) / q."""
    for v, a in row.coefficients.items():
        k = sum(edges for w, edges in graph[v].items() if w in row.coefficients) - a
        return [Hint("sparsity", q=min(int(k.denominator), _MOST_Q))]
    return []


def _sparsity(graph: Neighbours, row: Inequality) -> list[Hint]:
    """The support without its top handles has the reduced graph that the row was made from."""
    support = induced(graph, _positive(row))
    branch = _branch_vertices(support)
    inner = induced(support, [v for v in support if v not in branch])
    bonds = [_paths_through(support, inside) for inside in components(inner)]
    vertices = None if len(support) == len(row.coefficients) else list(branch)
    return [Hint("sparsity", vertices=vertices, q=_PAPERS_Q, bonds=bonds)]


def _positive(row: Inequality) -> list[Label]:
    return [v for v, a in row.coefficients.items() if a > 0]


def _branch_vertices(graph: Neighbours) -> Neighbours:
    reduced = {v: dict(near) for v, near in graph.items()}
    queue = list(reduced)
    for v in queue:
        if len(near := reduced.get(v, {})) == 2 and (width := max(near.values())) <= 2:
            u, w = reduced.pop(v)
            del reduced[u][v], reduced[w][v]
            reduced[u][w] = reduced[w][u] = reduced[u].get(w, 0) + width
            queue += u, w
    return reduced


def _paths_through(graph: Neighbours, inside: list[Label]) -> Paths:
    """A shortest path through a bond, and if it has cycles, one along their other handles."""
    members = set(inside)
    start, *_, end = dict.fromkeys(w for v in inside for w in graph[v] if w not in members)
    queue = [v for v in inside if end in graph[v]]
    after = dict.fromkeys(queue, end)
    for u in queue:
        queue += (new := [v for v in graph[u] if v in members and v not in after])
        after.update(dict.fromkeys(new, u))
    first = [start, next(v for v in queue if start in graph[v])]
    while first[-1] != end:
        first.append(after[first[-1]])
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

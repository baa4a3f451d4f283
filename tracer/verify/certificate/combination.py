"""The lemmas that prove a row valid. docs/certificates.md has their proofs."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from core.events import Exact, Label
from tracer.state.blocks import in_diamonds
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.state.minors import NoMinorError, minor
from tracer.verify.lemmas.enumeration import MOST_EXHAUSTED, cheapest
from tracer.verify.rules import listed, named

ONE = Exact(1)

Paths = Sequence[Sequence[Label]]
Edge = tuple[Label, Label, int]
"""Its ends in order, and which of the parallel edges it is."""


class Inequality(NamedTuple):
    coefficients: Mapping[Label, Exact]
    rhs: Exact


class Hint(NamedTuple):
    lemma: str
    weight: Exact = ONE
    vertices: Sequence[Label] | None = None
    """By default those of the row that are inside no bond."""
    q: int = 1
    bonds: Sequence[Paths] = ()
    merged: Paths = ()
    dropped: Paths = ()


class PremiseError(Exception):
    """The lemma does not apply."""


def combined(graph: Neighbours, row: Inequality, hints: Iterable[Hint]) -> Inequality:
    """The weighted sum of the lemmas' inequalities. Raises PremiseError."""
    total: dict[Label, Exact] = {}
    rhs = ZERO
    for hint in hints:
        if hint.weight < 0:
            raise PremiseError("a weight is negative")
        vertices = hint.vertices
        if vertices is None:
            inner = {v for bond in hint.bonds for path in bond for v in path[1:-1]}
            vertices = [v for v in row.coefficients if v not in inner]
        part = _on_a_minor(graph, vertices, row, hint)
        rhs += hint.weight * part.rhs
        for v, a in part.coefficients.items():
            total[v] = total.get(v, ZERO) + hint.weight * a
    return Inequality(total, rhs)


def _on_a_minor(
    graph: Neighbours, vertices: Sequence[Label], row: Inequality, hint: Hint
) -> Inequality:
    """A hitting set takes a node only by taking one of its vertices."""
    if hint.bonds and (hint.merged or hint.dropped):
        raise PremiseError("a hint has bonds or a minor, and not both")
    try:
        inside, node_of = minor(graph, vertices, hint.merged, hint.dropped)
    except NoMinorError as error:
        raise PremiseError(str(error)) from None
    known = (
        _local(inside, row) if hint.lemma == "local" else _LEMMAS[hint.lemma](graph, inside, hint)
    )
    lifted = {v: known.coefficients[node] for v, node in node_of.items() if v != node}
    if any(a < 0 for a in lifted.values()):
        raise PremiseError("a merged set has a negative coefficient")
    return Inequality({**known.coefficients, **lifted}, known.rhs)


def least_value(row: Inequality, known: Inequality, scale: Exact = ONE) -> Exact:
    """The least left-hand side of the row, by `scale` >= 0 times `known` and by 0 <= x <= 1."""
    rest = dict(row.coefficients)
    for v, a in known.coefficients.items():
        rest[v] = rest.get(v, ZERO) - scale * a
    return scale * known.rhs + sum((a for a in rest.values() if a < 0), ZERO)


def _local(inside: Neighbours, row: Inequality) -> Inequality:
    if len(inside) > MOST_EXHAUSTED:
        raise PremiseError(f"{len(inside):,} nodes are too many for exhaustion")
    costs = {v: max(row.coefficients.get(v, ZERO), ZERO) for v in inside}
    return Inequality(costs, cheapest(inside, costs)[0])


def _diamond(_: Neighbours, inside: Neighbours, __: Hint) -> Inequality:
    if not in_diamonds(inside):
        raise PremiseError(f"there is no diamond among {listed(list(inside))}")
    return Inequality(dict.fromkeys(inside, ONE), ONE)


def _clique(_: Neighbours, inside: Neighbours, __: Hint) -> Inequality:
    if any(len(near) < len(inside) - 1 for near in inside.values()):
        raise PremiseError(f"{listed(list(inside))} are no clique")
    return Inequality(dict.fromkeys(inside, ONE), Exact(len(inside) - 3))


def _sparsity(graph: Neighbours, skeleton: Neighbours, hint: Hint) -> Inequality:
    """The paper's extended sparsity inequality, for any q. Each path is an edge of the skeleton."""
    on_paths: Counter[Label] = Counter()
    for bond in hint.bonds:
        _require_bond(graph, skeleton, bond)
        inner = [v for path in bond for v in path[1:-1]]
        if shared := [v for v in inner if v in on_paths or v in skeleton]:
            raise PremiseError(f"{named(shared[0])} is inside a bond, and elsewhere too")
        on_paths.update(inner)
        u, v = bond[0][0], bond[0][-1]
        skeleton[u][v] = skeleton[v][u] = skeleton[u].get(v, 0) + len(bond)
    k = Exact(hint.q + 1, hint.q)
    degrees = {v: sum(near.values()) for v, near in skeleton.items()}
    row = {v: degree - k for v, degree in degrees.items()}
    rhs = sum(degrees.values()) // 2 - k * (len(skeleton) - 1)
    for cycle in _short_cycles(skeleton, hint.q):
        share = Exact(hint.q - len(cycle) + 1, hint.q)
        rhs -= share
        for v in {end for edge in cycle for end in edge[:2]}:
            row[v] -= share / (len(cycle) // 2)
    rhs = min(rhs, sum(row.values(), ZERO))
    return Inequality(row | {v: Exact(count) for v, count in on_paths.items()}, rhs)


def _require_bond(graph: Neighbours, skeleton: Neighbours, bond: Paths) -> None:
    if len(bond) not in (1, 2) or any(len(path) < 3 for path in bond):
        raise PremiseError("a bond is one or two paths, each with an inner vertex")
    for path in bond:
        if len(set(path)) < len(path) or any(v not in graph[u] for u, v in pairwise(path)):
            raise PremiseError(f"{listed(path)} are no path")
        ends = path[0], path[-1]
        if ends != (bond[0][0], bond[0][-1]) or not all(v in skeleton for v in ends):
            raise PremiseError(f"the path {listed(path)} does not join the ends of its bond")
    same = len(bond) == 2 and bond[0] == bond[1]
    if same and all(graph[u][v] == 1 for u, v in pairwise(bond[0])):
        raise PremiseError(f"the path {listed(bond[0])} is given twice, but has no parallel edge")


def _short_cycles(graph: Neighbours, q: int) -> set[frozenset[Edge]]:
    """All cycles of at most q edges, of which no two may share an edge."""
    cycle_on: dict[Edge, frozenset[Edge]] = {}
    done: set[Label] = set()
    for root in sorted(graph, key=lambda v: -len(graph[v])) if q > 1 else ():
        for cycle in _cycles_near(graph, root, done, q):
            for edge in cycle:
                if cycle_on.setdefault(edge, cycle) != cycle:
                    raise PremiseError(f"two cycles of at most {q} edges share an edge")
        done.add(root)
    return set(cycle_on.values())


def _cycles_near(
    graph: Neighbours, root: Label, done: set[Label], q: int
) -> Iterator[frozenset[Edge]]:
    """Fundamental cycles of a breadth-first tree. Each short cycle at the root is a sum of them."""
    trail: dict[Label, frozenset[Edge]] = {root: frozenset()}
    queue = [root]
    for u in queue:
        depth = len(trail[u])
        for v, count in graph[u].items():
            if v in done or (v not in trail and 2 * depth + 2 > q):
                continue
            for copy in range(count):
                edge = (u, v, copy) if u < v else (v, u, copy)
                if v not in trail:
                    trail[v] = trail[u] | {edge}
                    queue.append(v)
                elif depth + len(trail[v]) < q and edge not in trail[u] and edge not in trail[v]:
                    yield trail[u] ^ trail[v] | {edge}


_LEMMAS: dict[str, Callable[[Neighbours, Neighbours, Hint], Inequality]] = {
    "diamond": _diamond,
    "clique": _clique,
    "sparsity": _sparsity,
}
LEMMAS = (*_LEMMAS, "local")

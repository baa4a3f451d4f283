"""Infers the support graph S (Section 5.2.1) from the coefficients of its inequality.

The coefficients show all of S but the top handles that have 0, and the input edges. The proof of
Lemma 5.1 takes all that lies between the branch vertices of a minimal diamond, and leaves out a
path only where it must. Supports made in that way are *usual*. The checker also accepts others,
which leave out more. A bug can look like one of those: a y that runs past a collision is right if
S never had that top handle. So they are marked, and never make a log count as the paper's run.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice, product
from typing import NamedTuple

from core.events import Exact, Label, Piece, SupportChosen, SupportType
from tracer.importing.duals import Coefficients, Residual, is_tied, top_first
from tracer.state.graph import Bond, Cycle, Ends, Graph, ends_of
from tracer.state.ledger import ZERO
from tracer.verify.rules import RuleError
from tracer.verify.trace.support import Support, check_support

Link = Bond | None
"""A bond between two branch vertices, or None for an input edge."""
_Shape = tuple[list[tuple[Ends, Sequence[Link]]], bool]
"""The ends and the links of each piece, and whether the support is usual."""

_MAX_SHAPES = 256
_MAX_UNUSED_PATHS = 6
"""So many of the paths with the coefficient 0 between two vertices are tried as top handles."""
_MAX_SEARCH_STEPS = 100_000


class Candidate(NamedTuple):
    """A support that exists in H, and may be the one of an inequality."""

    support: Support
    usual: bool


def candidates(
    graph: Graph, row: Coefficients, likely_tops: set[Label], *, any_diamond: bool
) -> Iterator[Candidate]:
    """Yield the supports on the branch vertices that have a coefficient, the likeliest first.

    `any_diamond` is for Algorithm 1 as the paper states it, whose diamond need not be induced.
    """
    ends = dict.fromkeys(v for v in row if v in graph.branch)
    pairs = [(u, v) for u in ends for v in graph.branch[u] if u < v and v in ends]
    if any_diamond:
        shapes = _spanning_diamonds(graph, row, list(ends), pairs)
    elif len(pairs) == 1:
        shapes = _between_two_vertices(graph, row, pairs[0], likely_tops)
    else:
        shapes = _induced(graph, row, pairs, likely_tops)
    for pieces, usual in islice(shapes, _MAX_SHAPES):
        named = tuple(_named(piece_ends, links) for piece_ends, links in pieces)
        types: tuple[SupportType, ...] = (1, 2, 3, 4) if named else ()
        for support_type in types:
            event = SupportChosen(0, support_type, named, modified=False)
            try:
                yield Candidate(check_support(graph, event, any_diamond=any_diamond), usual)
            except RuleError:
                continue


def refused_support(graph: Graph, row: Coefficients, *, any_diamond: bool) -> SupportChosen:
    """Return what an inequality without a support shows, as an event that the checker refuses."""
    ends = dict.fromkeys(v for v in row if v in graph.branch)
    pairs = [(u, v) for u in ends for v in graph.branch[u] if u < v and v in ends]
    pieces = tuple(
        _named(pair, [link]) for pair in pairs for link in _links(graph, row, pair, set())[0]
    )
    event = SupportChosen(0, 1, pieces, modified=False)
    try:
        check_support(graph, event, any_diamond=any_diamond)
    except RuleError:
        return event
    return SupportChosen(0, 1, (), modified=False)


def cycles_of(graph: Graph, support: Support | None) -> list[Cycle]:
    """Return the cycles with an internal vertex in the pieces of S, or of H if it is None."""
    if support is not None:
        cycles = [*support.path_pairs, *(c for bond in support.bonds for c in bond.cycles)]
        return [cycle for cycle in cycles if cycle.handles]
    cycles = []
    for (u, v), bonds in graph.bonds.items():
        cycles += (cycle for bond in bonds for cycle in bond.cycles)
        if bonds and graph.branch[u][v] == 2 and not any(bond.cycles for bond in bonds):
            cycles.append(Cycle((u, v), tuple(bond.cut_vertices for bond in bonds)))
    return [cycle for cycle in cycles if cycle.handles]


def misfit(graph: Graph, support: Support, row: Coefficients, residual: Residual) -> int:
    """Return about how many coefficients differ from those of the support's blended inequality."""
    one = Exact(1)
    expected = dict.fromkeys(support.ends, one)
    for bond in support.bonds:
        expected |= {v: one for group in bond.groups() for v in group.members}
    cycles = cycles_of(graph, support)
    special = [c for c in cycles if all(row.get(v) == 1 for v in c.cheapest_vertices())]
    for cycle in cycles:
        if cycle not in special:
            values = [one / 2, one / 2] if is_tied(cycle, residual) else [ZERO, one]
            for handle, value in zip(top_first(cycle, residual), values, strict=False):
                expected |= dict.fromkeys(handle.members, value)
    wrong = sum(row.get(v, ZERO) != expected.get(v, ZERO) for v in {*row, *expected})
    if support.event.support_type != 2:
        return wrong
    if any(is_tied(cycle, residual) for cycle in cycles):
        return wrong + (len(special) != 1 or not is_tied(special[0], residual))
    unseen = any(not cycle.handles for cycle in support.path_pairs)
    unseen |= any(bond.trivial_cycles for bond in support.bonds)
    return wrong + (len(special) > 1 or not (special or unseen))


def _named(ends: Ends, links: Sequence[Link]) -> Piece:
    via = tuple(bond.cut_vertices.representative for bond in links if bond is not None)
    return Piece(ends, len(links) - len(via), via)


def _width(links: Iterable[Link]) -> int:
    return sum(1 if link is None else link.width for link in links)


def _links(
    graph: Graph, row: Coefficients, ends: Ends, likely_tops: set[Label]
) -> tuple[list[Link], list[Bond]]:
    """Return the links between two vertices that the inequality shows, and some other paths."""
    used: list[Link] = [None] * graph.input_edges(*ends)
    unused = []
    for bond in graph.bonds.get(ends, ()):
        if any(v in row for group in bond.groups() for v in group.members):
            used.append(bond)
        elif not bond.cycles:
            unused.append(bond)
    unused.sort(key=lambda bond: likely_tops.isdisjoint(bond.cut_vertices.members))
    return used, unused[:_MAX_UNUSED_PATHS]


def _between_two_vertices(
    graph: Graph, row: Coefficients, ends: Ends, likely_tops: set[Label]
) -> Iterator[_Shape]:
    used, unused = _links(graph, row, ends, likely_tops)
    if len(used) > 4 or not any(used):
        yield [(ends, used)], True
    if len(used) > 4:
        return
    # A double bond and two paths are a necklace as they stand, so no path needs to be left out.
    is_necklace = graph.branch[ends[0]][ends[1]] == 4 and _width(used) > len(used)
    for count in range(3):
        for tops in combinations(unused, count):
            links = [*used, *tops]
            usual = not is_necklace or _width(links) == 4
            if len(links) == 3:
                yield [(ends, [link]) for link in links], usual
            for size in (1, 2) if len(links) <= 4 else ():
                for first in combinations(range(len(links)), size):
                    if first[0] == 0 and size < len(links):
                        other = [link for i, link in enumerate(links) if i not in first]
                        yield [(ends, [links[i] for i in first]), (ends, other)], usual


def _induced(
    graph: Graph, row: Coefficients, pairs: list[Ends], likely_tops: set[Label]
) -> Iterator[_Shape]:
    """Yield the supports with three or more branch vertices."""
    options: list[list[_Shape]] = []
    for ends in pairs:
        used, unused = _links(graph, row, ends, likely_tops)
        ways: list[_Shape] = []
        if _width(used) == 1:
            ways += [([(ends, [*used, top])], True) for top in unused]
        if used:
            ways.append(([(ends, used)], not ways))
        else:
            ways.append(([], True))
            ways += [([(ends, [bond])], True) for bond in islice(graph.bonds.get(ends, ()), 1)]
        if len(used) == 2:
            ways.append(([(ends, [link]) for link in used], False))
        options.append(ways)
    for chosen in product(*options):
        yield [piece for pieces, _ in chosen for piece in pieces], all(way[1] for way in chosen)


def _spanning_diamonds(
    graph: Graph, row: Coefficients, vertices: list[Label], pairs: list[Ends]
) -> Iterator[_Shape]:
    """Yield the bonds that the inequality shows, with input edges that may complete a diamond.

    A backtracking search gives each vertex two pieces, and two vertices a third one, or none if a
    double bond is to have both its edges in the diamond.
    """
    bonds = [bond for ends in pairs for bond in _links(graph, row, ends, set())[0] if bond]
    degree = Counter(v for bond in bonds for v in bond.ends)
    edges = [ends for ends in pairs for _ in range(min(graph.input_edges(*ends), 3))]
    remaining = Counter(v for ends in edges for v in ends)
    steps = iter(range(_MAX_SEARCH_STEPS))

    def extend(start: int, needed: int) -> Iterator[list[Ends]]:
        if next(steps, None) is None or any(degree[v] + remaining[v] < 2 for v in vertices):
            return
        if not needed:
            if all(degree[v] >= 2 for v in vertices):
                yield []
        elif start + needed <= len(edges):
            ends = edges[start]
            remaining.subtract(ends)
            degree.update(ends)
            if sum(max(degree[v] - 2, 0) for v in vertices) <= 2:
                yield from ([ends, *rest] for rest in extend(start + 1, needed - 1))
            degree.subtract(ends)
            yield from extend(start + 1, needed)
            remaining.update(ends)

    cycles = [cycle for bond in bonds for cycle in bond.cycles if cycle.handles]
    whole_cycle = any(all(v in row for v in cycle.cheapest_vertices()) for cycle in cycles)
    for size in (0, 1) if whole_cycle else (1, 0):
        needed = len(vertices) + size - len(bonds)
        if needed >= 0 and len(edges) < 500:
            for chosen in islice(extend(0, needed), _MAX_SHAPES // 2):
                pieces: list[tuple[Ends, Sequence[Link]]] = [(b.ends, [b]) for b in bonds]
                yield pieces + [(ends_of(*ends), [None]) for ends in chosen], True
        degree = Counter(v for bond in bonds for v in bond.ends)
        remaining = Counter(v for ends in edges for v in ends)

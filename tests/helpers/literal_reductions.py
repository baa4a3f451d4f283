"""The paper's reduced graph, by whole maximal bonds, and its diamonds. For tests/literal.py."""

from itertools import combinations
from typing import NamedTuple


class Cycle(NamedTuple):
    """Its ends, and the vertices inside each handle."""

    ends: tuple
    top: tuple
    bottom: tuple


class Link(NamedTuple):
    """The primitive subgraph of an edge of the reduced graph. Twin edges share one."""

    ends: tuple
    cut_vertices: tuple
    cycles: tuple
    edges: frozenset
    """The numbers of its input edges."""

    @property
    def inner(self):
        return self.cut_vertices + tuple(v for c in self.cycles for v in c.top + c.bottom)

    @property
    def width(self):
        return 2 if self.cycles else 1


def incidence(links):
    """For each vertex, its edges as (number, other end). Twins have a number each."""
    near = {}
    for number, link in enumerate(edges_of(links)):
        for u, v in (link.ends, link.ends[::-1]):
            near.setdefault(u, []).append((number, v))
    return near


def edges_of(links):
    return [link for link in links for _ in range(link.width)]


def reduced(edges, arrange):
    """The links of a reduced graph of a shaved graph. `arrange` orders the maximal bonds."""
    links = [Link(tuple(sorted(e)), (), (), frozenset([i])) for i, e in enumerate(edges)]
    while bonds := _maximal_bonds(links):
        arrange(bonds)
        for bond in bonds:
            inside = [link for link in links if link.edges <= bond.edges]
            if len(inside) == len(bond.edges) and not any(link.inner for link in inside):
                links = [link for link in links if not link.edges <= bond.edges] + [bond]
    return links


def _maximal_bonds(links):
    near, edges = incidence(links), edges_of(links)
    found = {}
    for v, leaving in near.items():
        for first in [*combinations(leaving, 1), *combinations(leaving, 2)]:
            blocks = _chain(near, v, first)
            if len(blocks) > 1:
                held = [edges[number] for _, numbers, _ in blocks for number in numbers]
                bond = Link(
                    tuple(sorted((v, blocks[-1][0]))),
                    tuple(end for end, _, _ in blocks[:-1]),
                    tuple(cycle for _, _, cycle in blocks if cycle),
                    frozenset(i for link in held for i in link.edges),
                )
                found[bond.edges] = bond, any(link.inner for link in held)
    maximal = [found[held] for held in found if not any(held < other for other in found)]
    assert not any(reused for _, reused in maximal), "the paper's lemma on disjoint bonds fails"
    return [bond for bond, _ in maximal]


def _chain(near, v, leaving):
    """The blocks of the longest bond that leaves v by these edges: (far end, edges, cycle)."""
    blocks, at = [], v
    while len(leaving) in (1, 2):
        if len(leaving) == 1:
            block = leaving[0][1], [leaving[0][0]], None
        else:
            (end, one, top), (other_end, other, bottom) = (_handle(near, *e) for e in leaving)
            if end != other_end or end == at:
                break
            block = end, one + other, Cycle(tuple(sorted((at, end))), top, bottom)
        if (at := block[0]) == v:
            break
        blocks.append(block)
        leaving = [edge for edge in near[at] if edge[0] not in block[1]]
    return blocks


def _handle(near, number, v):
    numbers, inner = [number], ()
    while len(near[v]) == 2:
        inner += (v,)
        ((number, v),) = (edge for edge in near[v] if edge[0] != number)
        numbers.append(number)
    return v, numbers, inner


def some_diamond(links, most, rng):
    """The edges of a diamond that has at most `most`, or None. Exact up to 9."""
    near, edges = incidence(links), edges_of(links)
    wanted, found, between = rng.choice((1, 1, 5, 40)), None, {}
    paths = [((u,), ()) for u in near]
    for length in range(1, min(most - 2, 8) + 1):
        paths = [
            ((*path, v), (*numbers, number))
            for path, numbers in paths
            for number, v in near[path[-1]]
            if v not in path
        ]
        rng.shuffle(paths)
        for path, numbers in paths:
            if path[0] > path[-1]:
                continue
            inner, earlier = set(path[1:-1]), between.setdefault((path[0], path[-1]), [])
            apart = [each for each in earlier if inner.isdisjoint(each[0])]
            for (a, one), (b, other) in combinations(apart, 2):
                if a.isdisjoint(b) and len(one) + len(other) + length <= most:
                    found = [edges[number] for number in one + other + numbers]
                    if not (wanted := wanted - 1):
                        return found
            if 2 * length + 1 <= most:
                earlier.append((inner, numbers))
    return found


def short_cycles(links):
    """The vertices of each cycle of at most 5 edges."""
    near, found = incidence(links), {}
    paths = [((u,), frozenset()) for u in near]
    for path, numbers in paths:
        for number, v in near[path[-1]]:
            if v == path[0] and number not in numbers:
                found[numbers | {number}] = path
            elif v > path[0] and v not in path and len(path) < 5:
                paths.append(((*path, v), numbers | {number}))
    return list(found.values())

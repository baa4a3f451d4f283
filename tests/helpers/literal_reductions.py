"""Bond reduction exactly as in Section 3.2 of the paper, and searches of the reduced graph.

The solver splices out one vertex at a time. This module lists the maximal bonds and reduces each
as a whole, so that literal_algorithms.py can reach any reduced graph that the paper allows. A graph
is a list of links, and the number of an edge is its index in `edges_of(links)`.
"""

from itertools import combinations
from typing import NamedTuple


class Cycle(NamedTuple):
    """A cycle of a bond or piece: its ends, and the internal vertices of each handle."""

    ends: tuple
    top: tuple
    bottom: tuple


class Link(NamedTuple):
    """An input edge or a bond: the primitive subgraph of an edge, or of two twin edges."""

    ends: tuple
    cut_vertices: tuple
    cycles: tuple
    edges: frozenset
    """The indices of its input edges."""

    @property
    def internal(self):
        """All internal vertices. An input edge has none."""
        return self.cut_vertices + tuple(v for c in self.cycles for v in c.top + c.bottom)

    @property
    def width(self):
        """The number of edges of the reduced graph that it stands for."""
        return 2 if self.cycles else 1


def incidence(links):
    """Return the edges at each vertex, as (number, other end). Twins have a number each."""
    incident = {}
    for number, link in enumerate(edges_of(links)):
        for u, v in (link.ends, link.ends[::-1]):
            incident.setdefault(u, []).append((number, v))
    return incident


def edges_of(links):
    """Return the link of each edge of the reduced graph. A double bond is listed twice."""
    return [link for link in links for _ in range(link.width)]


def reduced(edges, arrange):
    """Return the links of a reduced graph of a shaved graph.

    `arrange` sorts a list of maximal bonds in place, into the order in which they are tried.
    """
    links = [Link(tuple(sorted(e)), (), (), frozenset([i])) for i, e in enumerate(edges)]
    while bonds := _maximal_bonds(links):
        arrange(bonds)
        for bond in bonds:
            inside = [link for link in links if link.edges <= bond.edges]
            if len(inside) == len(bond.edges) and not any(link.internal for link in inside):
                links = [link for link in links if not link.edges <= bond.edges] + [bond]
    return links


def _maximal_bonds(links):
    """Return every inclusion-wise maximal bond, as a link. They may overlap."""
    incident, edges = incidence(links), edges_of(links)
    found = {}
    for v, leaving in incident.items():
        for first in [*combinations(leaving, 1), *combinations(leaving, 2)]:
            blocks = _longest_bond(incident, v, first)
            if len(blocks) > 1:
                held = [edges[number] for _, numbers, _ in blocks for number in numbers]
                bond = Link(
                    tuple(sorted((v, blocks[-1][0]))),
                    tuple(end for end, _, _ in blocks[:-1]),
                    tuple(cycle for _, _, cycle in blocks if cycle),
                    frozenset(i for link in held for i in link.edges),
                )
                found[bond.edges] = bond, any(link.internal for link in held)
    maximal = [found[held] for held in found if not any(held < other for other in found)]
    assert not any(reused for _, reused in maximal), (
        "a bond has an edge of an earlier one (Lemma 3.1)"
    )
    return [bond for bond, _ in maximal]


def _longest_bond(incident, v, leaving):
    """Return the blocks of the longest bond that leaves v by the one or two edges `leaving`.

    Each block is its far end, the numbers of its edges, and its cycle or None.
    """
    blocks, at = [], v
    while len(leaving) in (1, 2):
        if len(leaving) == 1:
            block = leaving[0][1], [leaving[0][0]], None
        else:
            end, one, top = _follow_handle(incident, *leaving[0])
            other_end, other, bottom = _follow_handle(incident, *leaving[1])
            if end != other_end or end == at:
                break
            block = end, one + other, Cycle(tuple(sorted((at, end))), top, bottom)
        at = block[0]
        if at == v:
            break
        blocks.append(block)
        leaving = [edge for edge in incident[at] if edge[0] not in block[1]]
    return blocks


def _follow_handle(incident, number, v):
    """Walk on from the edge `number`, which leads to v, through vertices of degree 2.

    Return the vertex at which that ends, the numbers of the edges, and the vertices passed.
    """
    numbers, internal = [number], ()
    while len(incident[v]) == 2:
        internal += (v,)
        ((number, v),) = (edge for edge in incident[v] if edge[0] != number)
        numbers.append(number)
    return v, numbers, internal


def some_diamond(links, max_edges, rng):
    """Return the links of the edges of a random diamond of at most `max_edges` edges, or None.

    Only paths of up to 8 edges are tried, which misses no diamond of at most 9 edges.
    """
    incident, edges = incidence(links), edges_of(links)
    # Passing over the first few diamonds varies the result. Otherwise it is nearly the smallest.
    wanted = rng.choice((1, 1, 5, 40))
    found = None
    between = {}
    paths = [((u,), ()) for u in incident]
    for length in range(1, min(max_edges - 2, 8) + 1):
        paths = [
            ((*path, v), (*numbers, number))
            for path, numbers in paths
            for number, v in incident[path[-1]]
            if v not in path
        ]
        rng.shuffle(paths)
        for path, numbers in paths:
            if path[0] > path[-1]:
                continue
            internal = set(path[1:-1])
            earlier = between.setdefault((path[0], path[-1]), [])
            apart = [each for each in earlier if internal.isdisjoint(each[0])]
            for (a, one), (b, other) in combinations(apart, 2):
                if a.isdisjoint(b) and len(one) + len(other) + length <= max_edges:
                    found = [edges[number] for number in one + other + numbers]
                    wanted -= 1
                    if not wanted:
                        return found
            if 2 * length + 1 <= max_edges:
                earlier.append((internal, numbers))
    return found


def short_cycles(links):
    """Return the vertices of each cycle of at most 5 edges."""
    incident, found = incidence(links), {}
    paths = [((u,), frozenset()) for u in incident]
    for path, numbers in paths:
        for number, v in incident[path[-1]]:
            if v == path[0] and number not in numbers:
                found[numbers | {number}] = path
            elif v > path[0] and v not in path and len(path) < 5:
                paths.append(((*path, v), numbers | {number}))
    return list(found.values())

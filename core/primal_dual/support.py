"""The support graph S of a diamond, and its modification to agree with L."""

from itertools import chain
from typing import NamedTuple

from attrs import field, frozen

from core.events import SupportType
from core.graph.bonds import Bond, Pair
from core.graph.reduced import Adjacency, ReducedGraph, induced
from core.graph.search.breadth_first import smaller_diamond
from core.primal_dual.triples import TripleList


class SupportPiece(NamedTuple):
    """Some input edges and some bonds, between the same two branch vertices."""

    ends: Pair
    edges: int
    bonds: tuple[Bond, ...]

    @property
    def width(self) -> int:
        return self.edges + sum(bond.width for bond in self.bonds)


@frozen
class Support:
    type: SupportType
    pieces: tuple[SupportPiece, ...]
    modified: bool = False
    ends: list[int] = field(init=False)

    @ends.default
    def _ends(self) -> list[int]:
        return sorted({v for piece in self.pieces for v in piece.ends})


def support_of(graph: ReducedGraph, diamond: set[int]) -> Support:
    """An induced subgraph of H of one of the paper's four types, with its ends in `diamond`."""
    minimal = _minimal(graph.adjacency, diamond)
    pairs = sorted([(u, v) for u, near in minimal.items() for v in near if u < v])
    if len(pairs) == 1:
        return _between_two(graph, pairs[0])
    pieces = [
        SupportPiece(ends, graph.input_edges(ends), tuple(graph.bonds[ends]))
        if ends in graph.bonds
        else SupportPiece(ends, minimal[ends[0]][ends[1]], ())
        for ends in pairs
    ]
    if len(pairs) == len(minimal):
        return Support(2, tuple(pieces))
    if len(pairs) == len(minimal) + 1:
        return Support(1, tuple(pieces))
    long = [piece for piece in pieces if piece.bonds]
    if not long:
        return Support(4, tuple(pieces))
    pieces.remove(max(long, key=lambda piece: len(piece.bonds[0].spine.members)))
    return Support(1, tuple(pieces))


def agree_with_list(support: Support, triples: TripleList) -> Support:
    """Replace each bottom handle that S holds without its top handle by that top handle.

    No other inconsistency can arise: wherever S leaves out an edge between two of its ends,
    `_between_two` makes no double piece of a bond and another edge.
    """
    held = {bond.spine for piece in support.pieces for bond in piece.bonds}
    pieces = list(support.pieces)
    for index, piece in enumerate(pieces):
        for bond in piece.bonds:
            top = triples.top_over(bond.spine)
            if top is not None and top not in held:
                assert isinstance(top.owner, Bond)
                pieces[index] = piece._replace(bonds=(top.owner,))
    modified = tuple(pieces) != support.pieces
    return Support(support.type, tuple(pieces), modified=True) if modified else support


def _minimal(adjacency: Adjacency, vertices: set[int]) -> Adjacency:
    """An induced subgraph that has a diamond, and loses it with any one of its vertices."""
    while True:
        subgraph = induced(adjacency, vertices)
        smaller = None if _plainly_minimal(subgraph) else smaller_diamond(subgraph)
        if smaller is None:
            return subgraph
        vertices = smaller


def _plainly_minimal(subgraph: Adjacency) -> bool:
    """Whether a 2-connected graph with a diamond is a pair, a necklace or a simple diamond."""
    pairs = sum(map(len, subgraph.values())) // 2
    widest = max(chain.from_iterable(map(dict.values, subgraph.values())))
    return pairs == 1 or (pairs - len(subgraph), widest) in ((0, 2), (1, 1))


def _between_two(graph: ReducedGraph, ends: Pair) -> Support:
    """S for two vertices joined by three or more edges. To be induced, it has every input edge.

    Two paths and a double bond are a whole necklace, which is taken whole.
    """
    edges = graph.input_edges(ends)
    if edges >= 4:
        return Support(3, (SupportPiece(ends, edges, ()),))
    bonds = graph.bonds.get(ends, [])
    if graph.adjacency[ends[0]][ends[1]] == 4 and edges + len(bonds) == 3:
        *simple, double = sorted(bonds, key=lambda bond: bond.width)
        whole = SupportPiece(ends, edges, tuple(simple)), SupportPiece(ends, 0, (double,))
        return Support(2, whole)
    paths = [SupportPiece(ends, 1, ())] * edges
    for bond in bonds:
        if len(paths) == 3:
            break
        piece = SupportPiece(ends, 0, (bond,))
        if paths and (bond.cycles or paths[0].width == 2):
            return Support(2, (SupportPiece(ends, edges, ()) if edges else paths[0], piece))
        paths.append(piece)
    return Support(1, tuple(paths))

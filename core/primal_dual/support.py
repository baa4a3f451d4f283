"""The support graph S of a blended inequality (Sections 5.2.1 and 5.2.2 of the paper).

Lemma 5.1 turns a diamond of the reduced graph into an induced subgraph S of H, and `support_of`
follows its proof. The diamond is first shrunk to an induced subgraph that is vertex-minimal among
those with a diamond. That is a simple diamond, a K4, a cycle with some edges doubled, or two
vertices with three or more edges between them. Its edges, with the bonds that they stand for, are
the pieces of S, which is then of one of four types.

`make_consistent` then modifies S so that it is consistent with the list L. This keeps the bottom
handle of a listed cycle from becoming tight before its top handle.

Both work on the reduced graph, so their time does not depend on the lengths of the bonds.

docs/algorithms.md has a glossary of the terms.
"""

from itertools import chain
from typing import Final, NamedTuple

from attrs import field, frozen

from core.events import SupportType
from core.graph.bonds import Bond, Pair
from core.graph.reduced import Adjacency, ReducedGraph, induced
from core.graph.search.breadth_first import smaller_diamond
from core.primal_dual.triples import TripleList

# The four types of Lemma 5.1.
DIAMOND: Final = 1
NECKLACE: Final = 2  # A ring of pieces, of which at least one is double.
PARALLEL_EDGES: Final = 3  # Two vertices with four or more input edges between them.
K4: Final = 4


class SupportPiece(NamedTuple):
    """A piece of S: some input edges and some bonds, between the same two branch vertices."""

    ends: Pair
    edges: int
    """The number of input edges."""
    bonds: tuple[Bond, ...]

    @property
    def width(self) -> int:
        """The number of edges of the reduced graph that it stands for."""
        return self.edges + sum(bond.width for bond in self.bonds)


@frozen
class Support:
    """A support graph S."""

    type: SupportType
    pieces: tuple[SupportPiece, ...]
    modified: bool = False
    """Whether it had to be changed to be consistent with L."""
    ends: list[int] = field(init=False)
    """The ends of the pieces, which are the branch vertices of S, in ascending order."""

    @ends.default
    def _ends(self) -> list[int]:
        return sorted({v for piece in self.pieces for v in piece.ends})


def support_of(graph: ReducedGraph, diamond: set[int]) -> Support:
    """Return a support graph whose branch vertices are among those of the diamond.

    `diamond` must be exactly the vertices of a diamond of the reduced graph, and so 2-connected.
    """
    minimal = _minimal_subgraph(graph.adjacency, diamond)
    pairs = sorted([(u, v) for u, neighbours in minimal.items() for v in neighbours if u < v])
    if len(pairs) == 1:
        return _support_on_two_vertices(graph, pairs[0])
    pieces = [
        SupportPiece(ends, graph.input_edges(ends), tuple(graph.bonds[ends]))
        if ends in graph.bonds
        else SupportPiece(ends, minimal[ends[0]][ends[1]], ())
        for ends in pairs
    ]
    # The number of adjacent pairs tells the shapes apart: a ring has as many as it has vertices.
    if len(pairs) == len(minimal):
        return Support(NECKLACE, tuple(pieces))
    if len(pairs) == len(minimal) + 1:
        return Support(DIAMOND, tuple(pieces))

    # It is a K4. If one of its edges is a bond, the rest is an induced diamond of H.
    subdivided = [piece for piece in pieces if piece.bonds]
    if not subdivided:
        return Support(K4, tuple(pieces))
    longest = max(subdivided, key=lambda piece: len(piece.bonds[0].cut_vertices.members))
    pieces.remove(longest)
    return Support(DIAMOND, tuple(pieces))


def make_consistent(support: Support, triples: TripleList) -> Support:
    """Return S with each bottom handle that it has without its top handle replaced by that top.

    The paper has further cases, which cannot arise here. Since the reduced graph is kept, S can be
    inconsistent only if it has just two branch vertices. And if `_support_on_two_vertices` leaves
    out an edge between them, it never pairs a bond with another edge in a double piece.
    """
    in_support = {bond.cut_vertices for piece in support.pieces for bond in piece.bonds}
    pieces = list(support.pieces)
    for index, piece in enumerate(pieces):
        for bond in piece.bonds:
            top = triples.top_handle_over(bond.cut_vertices)
            if top is not None and top not in in_support:
                assert isinstance(top.owner, Bond)
                pieces[index] = piece._replace(bonds=(top.owner,))
    if tuple(pieces) == support.pieces:
        return support
    return Support(support.type, tuple(pieces), modified=True)


def _minimal_subgraph(adjacency: Adjacency, diamond: set[int]) -> Adjacency:
    """Return an induced subgraph that has a diamond, but has none without any one vertex."""
    while True:
        subgraph = induced(adjacency, diamond)
        if _is_obviously_minimal(subgraph):
            return subgraph
        smaller = smaller_diamond(subgraph)
        if smaller is None:
            return subgraph
        diamond = smaller


def _is_obviously_minimal(subgraph: Adjacency) -> bool:
    """Return whether counting edges shows that a 2-connected graph with a diamond is minimal."""
    pairs = sum(map(len, subgraph.values())) // 2
    if pairs == 1:
        return True
    most_parallel_edges = max(chain.from_iterable(map(dict.values, subgraph.values())))
    is_necklace = pairs == len(subgraph) and most_parallel_edges == 2
    is_simple_diamond = pairs == len(subgraph) + 1 and most_parallel_edges == 1
    return is_necklace or is_simple_diamond


def _support_on_two_vertices(graph: ReducedGraph, ends: Pair) -> Support:
    """Return S for two branch vertices that are joined by three or more edges.

    To be induced, S must have every input edge between them. Bonds can be left out.
    """
    edges = graph.input_edges(ends)
    if edges >= 4:
        return Support(PARALLEL_EDGES, (SupportPiece(ends, edges, ()),))

    bonds = graph.bonds.get(ends, [])
    if graph.adjacency[ends[0]][ends[1]] == 4 and edges + len(bonds) == 3:
        # Two paths and a double bond are a necklace as they stand, so nothing is left out.
        *simple_bonds, double_bond = sorted(bonds, key=lambda bond: bond.width)
        two_paths = SupportPiece(ends, edges, tuple(simple_bonds))
        return Support(NECKLACE, (two_paths, SupportPiece(ends, 0, (double_bond,))))

    # Add bonds until three paths make a diamond, or a double bond makes a necklace of two pieces.
    pieces = [SupportPiece(ends, 1, ())] * edges
    for bond in bonds:
        if len(pieces) == 3:
            break
        piece = SupportPiece(ends, 0, (bond,))
        if pieces and (bond.cycles or pieces[0].width == 2):
            first = SupportPiece(ends, edges, ()) if edges else pieces[0]
            return Support(NECKLACE, (first, piece))
        pieces.append(piece)
    return Support(DIAMOND, tuple(pieces))

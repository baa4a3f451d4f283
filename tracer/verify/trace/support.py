"""The rule that a support graph S exists in H and has its type. Validity rests on that.

Rule `support` (Lemma 5.1): S is one of

    type 1   a diamond, whose pieces are paths;
    type 2   a necklace: a cycle of simple and double pieces, at least one of them double;
    type 3   two vertices with at least four parallel edges between them;
    type 4   a K4.

A trace gives each *piece* as two branch vertices, with some input edges and whole bonds between
them. These must exist, and none may be used twice. The *width* of a piece is the number of edges
that it has in the reduced graph: 1 for a simple piece, and 2 for a double one. The time to check S
is linear in the size of its event, however long its bonds are.
"""

from collections.abc import Iterator
from typing import NamedTuple, assert_never

from attrs import frozen

from core.events import Label, Piece, SupportChosen, SupportType
from tracer.log.text import count
from tracer.state.blocks import blocks
from tracer.state.graph import Bond, Cycle, Ends, Graph, Neighbours, ends_of
from tracer.verify.rules import RuleError, quote, quote_list
from tracer.verify.trace.details.phrases import listed, piece_phrase

_TYPE_DESCRIPTIONS: dict[SupportType, str] = {
    1: "a diamond of simple pieces",
    2: "a necklace: a cycle of pieces, each one or two edges wide, and at least one double",
    3: "one piece of four or more parallel input edges",
    4: "a K4 of input edges",
}


class ResolvedPiece(NamedTuple):
    """A piece of S, with its bonds looked up in the checker's own copy of H."""

    ends: Ends
    edges: int
    """The number of input edges between the ends that belong to the piece."""
    bonds: tuple[Bond, ...]
    width: int
    """The number of edges that the piece has in the reduced graph."""


@frozen
class Support:
    """A support graph that has been found in the checker's own copy of H."""

    event: SupportChosen
    pieces: list[ResolvedPiece]
    ends: dict[Label, None]
    """The ends of all pieces, which are the branch vertices of S."""
    bonds: dict[Bond, None]
    """The bonds of all pieces."""
    path_pairs: list[Cycle]
    """A cycle for each piece of a necklace that is two parallel paths, not one double bond."""


def check_support(graph: Graph, event: SupportChosen, *, any_diamond: bool) -> Support:
    """Return the support graph of the event. Raise unless it is in H and has the claimed type.

    `any_diamond` is for Algorithm 1 as the paper states it, whose diamond may use just one of the
    two edges that stand for a double bond.
    """
    pieces = [_resolve_piece(graph, piece) for piece in event.pieces]
    bonds = _distinct_bonds(graph, pieces)
    ends = dict.fromkeys([v for piece in pieces for v in piece.ends])
    if not _has_type(event.support_type, pieces, list(ends), any_diamond):
        text = f"S on {quote_list(list(ends))} is not {_TYPE_DESCRIPTIONS[event.support_type]}"
        text += f", as type {event.support_type} must be"
        raise RuleError("support", text, ends, details=_shape_details(event, pieces, list(ends)))
    path_pairs = []
    if event.support_type == 2:
        for piece in pieces:
            if piece.edges + len(piece.bonds) == 2:
                path_pairs.append(
                    Cycle(piece.ends, tuple(bond.cut_vertices for bond in piece.bonds))
                )
    return Support(event, pieces, ends, bonds, path_pairs)


def _shape_details(
    event: SupportChosen, pieces: list[ResolvedPiece], ends: list[Label]
) -> Iterator[str]:
    """Describe the pieces of a support that is not of its type, and say which type it has."""
    phrases = [
        f"{piece_phrase(stated)} (width {piece.width})"
        for stated, piece in zip(event.pieces, pieces, strict=True)
    ]
    size = f"{count(len(pieces), 'piece')} on {count(len(ends), 'end')}"
    yield f"It has {size}: {listed(phrases)}." if pieces else "It has no pieces."
    for other, description in _TYPE_DESCRIPTIONS.items():
        if _has_type(other, pieces, ends, any_diamond=False):
            yield f"That is type {other}, {description}."
            return
    yield (
        "That is none of the four types. A bond with a cycle has the width 2. A diamond has one "
        "more piece than ends, all of width 1, and a necklace has as many pieces as ends. "
        "The paper deletes branch vertices for as long as a diamond is left. If a K4 "
        "remains and one of its edges is a bond, it leaves that bond out."
    )


def _resolve_piece(graph: Graph, piece: Piece) -> ResolvedPiece:
    """Look up the bonds of a piece. Raise unless they join its ends, which are branch vertices."""
    for v in piece.ends:
        if v not in graph.branch:
            raise RuleError("support", f"{quote(v)} ends a piece, but is not a branch vertex", [v])
    ends = ends_of(*piece.ends)
    bonds = []
    width = piece.edges
    for v in piece.via:
        bond = graph.group_of[v].bond if v in graph.group_of else None
        if bond is None or bond.ends != ends:
            text = f"{quote(v)} is in no bond between {quote(*ends)}"
            raise RuleError("support", text, [v, *ends])
        bonds.append(bond)
        width += bond.width
    if not width:
        raise RuleError("support", f"the piece between {quote(*ends)} is empty", ends)
    return ResolvedPiece(ends, piece.edges, tuple(bonds), width)


def _distinct_bonds(graph: Graph, pieces: list[ResolvedPiece]) -> dict[Bond, None]:
    """Return the bonds of the pieces. Raise if they use a bond twice, or too many input edges."""
    bonds: dict[Bond, None] = {}
    edges_used: dict[Ends, int] = {}
    for piece in pieces:
        u, v = ends = piece.ends
        edges_used[ends] = edges = edges_used.get(ends, 0) + piece.edges
        if edges > graph.input_edges(u, v):
            text = f"S has too many input edges between {quote(u, v)}"
            raise RuleError("support", text, ends, edges, graph.input_edges(u, v))
        for bond in piece.bonds:
            if bond in bonds:
                inside = bond.cut_vertices.representative
                text = f"S has the bond through {quote(inside)} twice"
                raise RuleError("support", text, [inside])
            bonds[bond] = None
    return bonds


def _has_type(
    support_type: SupportType, pieces: list[ResolvedPiece], ends: list[Label], any_diamond: bool
) -> bool:
    """Return whether the pieces have the shape that the type requires."""
    skeleton: Neighbours = {v: {} for v in ends}  # One edge for each piece.
    for piece in pieces:
        u, v = piece.ends
        skeleton[u][v] = skeleton[v][u] = skeleton[u].get(v, 0) + 1
    is_one_block = [len(block.vertices) for block in blocks(skeleton)] == [len(ends)]
    if not is_one_block:
        return False
    # A single block is a cycle if it has as many edges as vertices, and a diamond with one more.
    widest = max(piece.width for piece in pieces)
    only_input_edges = not any(piece.bonds for piece in pieces)
    match support_type:
        case 1:
            if len(pieces) != len(ends) + 1:
                return False
            if widest == 1:
                return True
            return any_diamond and all(piece.edges + len(piece.bonds) == 1 for piece in pieces)
        case 2:
            return widest == 2 and len(pieces) == len(ends)
        case 3:
            return only_input_edges and len(pieces) == 1 and widest >= 4
        case 4:
            complete = len(ends) == 4 and all(len(others) == 3 for others in skeleton.values())
            return only_input_edges and complete and widest == 1 and len(pieces) == 6
        case _:
            assert_never(support_type)

"""The rule that a support graph exists in H and has its type, on which validity rests."""

from typing import NamedTuple

from attrs import frozen

from core.events import Label, Piece, SupportChosen
from tracer.state.blocks import blocks
from tracer.state.graph import Bond, Cycle, Ends, Graph, Neighbours, ends_of
from tracer.verify.rules import RuleError, listed, named

_SHAPES = {
    1: "a diamond of simple pieces",
    2: "a necklace: a cycle of pieces, each one or two edges wide, and at least one double",
    3: "one piece of four or more parallel input edges",
    4: "a K4 of input edges",
}


class FoundPiece(NamedTuple):
    ends: Ends
    edges: int
    bonds: tuple[Bond, ...]
    width: int


@frozen
class Support:
    """A support graph as found in the checker's own copy of H."""

    event: SupportChosen
    pieces: list[FoundPiece]
    ends: dict[Label, None]
    bonds: dict[Bond, None]
    paired: list[Cycle]
    """The double pieces that are two parallel paths, and not one double bond."""


def find_support(graph: Graph, event: SupportChosen, *, any_diamond: bool) -> Support:
    """`any_diamond` is for the paper's Algorithm 1, whose diamond may use one of two twin edges."""
    pieces = [_find_piece(graph, piece) for piece in event.pieces]
    bonds: dict[Bond, None] = {}
    used: dict[Ends, int] = {}
    for (u, v), edges, via, _ in pieces:
        used[u, v] = edges = used.get((u, v), 0) + edges
        if edges > graph.input_edges(u, v):
            text = f"S has too many input edges between {named(u, v)}"
            raise RuleError("support", text, (u, v), edges, graph.input_edges(u, v))
        for bond in via:
            if bond in bonds:
                v = bond.spine.vertices[0]
                raise RuleError("support", f"S has the bond through {named(v)} twice", [v])
            bonds[bond] = None
    ends = dict.fromkeys([v for piece in pieces for v in piece.ends])
    if not _has_type(event.support_type, pieces, list(ends), any_diamond):
        text = f"S on {listed(list(ends))} is not {_SHAPES[event.support_type]}"
        raise RuleError("support", f"{text} (type {event.support_type})", ends)
    paired = [
        Cycle(piece.ends, tuple(bond.spine for bond in piece.bonds))
        for piece in (pieces if event.support_type == 2 else ())
        if piece.edges + len(piece.bonds) == 2
    ]
    return Support(event, pieces, ends, bonds, paired)


def _find_piece(graph: Graph, piece: Piece) -> FoundPiece:
    for v in piece.ends:
        if v not in graph.branch:
            raise RuleError("support", f"{named(v)} ends a piece, but is no branch vertex", [v])
    ends = ends_of(*piece.ends)
    bonds, width = [], piece.edges
    for v in piece.via:
        bond = graph.part_of[v].bond if v in graph.part_of else None
        if bond is None or bond.ends != ends:
            text = f"{named(v)} is in no bond between {named(*ends)}"
            raise RuleError("support", text, [v, *ends])
        bonds.append(bond)
        width += bond.width
    if not width:
        raise RuleError("support", f"the piece between {named(*ends)} is empty", ends)
    return FoundPiece(ends, piece.edges, tuple(bonds), width)


def _has_type(
    support_type: int, pieces: list[FoundPiece], ends: list[Label], any_diamond: bool
) -> bool:
    skeleton: Neighbours = {v: {} for v in ends}
    for piece in pieces:
        u, v = piece.ends
        skeleton[u][v] = skeleton[v][u] = skeleton[u].get(v, 0) + 1
    if [len(block.vertices) for block in blocks(skeleton)] != [len(ends)]:
        return False
    # A single block is a cycle if it has as many edges as vertices, and a diamond with one more.
    widest = max(piece.width for piece in pieces)
    plain = not any(piece.bonds for piece in pieces)
    if support_type == 1:
        single = any_diamond and all(piece.edges + len(piece.bonds) == 1 for piece in pieces)
        return (widest == 1 or single) and len(pieces) == len(ends) + 1
    if support_type == 2:
        return widest == 2 and len(pieces) == len(ends)
    if support_type == 3:
        return plain and len(pieces) == 1 and widest >= 4
    complete = len(ends) == 4 and all(len(near) == 3 for near in skeleton.values())
    return plain and complete and widest == 1 and len(pieces) == 6

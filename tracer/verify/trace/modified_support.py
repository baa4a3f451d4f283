"""Explains why a support S is inconsistent with a triple of L, and modifies S as the paper does.

Section 5.2.2 has two outcomes. If a simple piece of S is a bottom handle and S lacks the top one,
the top takes its place. In every other case S becomes a diamond between the ends of the triple.
As in `details/`, no verdict depends on this, and it runs only to report a violation.
"""

from collections.abc import Iterator, Mapping

from core.events import Piece, SupportType
from tracer.state.fold import State
from tracer.state.graph import Graph, VertexGroup, ends_of
from tracer.verify.rules import quote, shown
from tracer.verify.trace.details.phrases import between, handle_phrase, listed, piece_phrase
from tracer.verify.trace.support import ResolvedPiece, Support
from tracer.verify.trace.triples import ListedTriple

_TripleOf = Mapping[VertexGroup, ListedTriple]


def failed_condition(support: Support, piece: ResolvedPiece, triple: ListedTriple) -> str:
    """Return the condition that S comes nearest to meeting, and why it does not."""
    paths = _paths(support)
    if triple.top not in paths and piece.width == 1:
        return "(C2) fails, since S has the bottom handle in a simple piece, and not the top"
    if all(handle in paths for handle in triple.handles) and triple.bottom is not None:
        return "(C4) fails, since S has the two handles in different pieces"
    side = "top" if triple.top in paths else "bottom"
    return f"(C4) fails, since S pairs the {side} handle with another path in a double piece"


def inconsistency(
    state: State, support: Support, triple: ListedTriple, triple_of: _TripleOf
) -> Iterator[str]:
    """Describe the triple, the four conditions, and the support that the paper would take."""
    residual = state.ledger.residual
    top = f"{handle_phrase(triple.top)}, with t(C) = {shown(residual(triple.top.cheapest))}"
    bottom = handle_phrase(triple.bottom)
    if triple.bottom is not None:
        bottom += f", with b(C) = {shown(residual(triple.bottom.cheapest))}"
    yield f"The top handle T is {top}. The bottom handle B is {bottom}."
    yield (
        "S must (C1) have no internal vertex of T or B, or (C2) have T in a simple piece and no "
        "internal vertex of B, or (C3) be a diamond with both, or (C4) be a necklace with both in "
        "one piece. It meets none of these."
    )
    change, support_type, pieces = modified_support(state.graph, support, triple_of)
    phrases = [piece_phrase(piece) for piece in pieces]
    yield f"The paper {change}, and takes this support of type {support_type}: {listed(phrases)}."


def modified_support(
    graph: Graph, support: Support, triple_of: _TripleOf
) -> tuple[str, SupportType, list[Piece]]:
    """Return how the paper changes an inconsistent S, in words, and the new type and pieces."""
    paths = _paths(support)
    pieces = []
    replaced = []
    for stated, piece in zip(support.event.pieces, support.pieces, strict=True):
        in_piece = {bond.cut_vertices for bond in piece.bonds}
        for path in (bond.cut_vertices for bond in piece.bonds):
            if (triple := triple_of.get(path)) is None:
                continue
            if piece.width == 1 and path is triple.bottom and triple.top not in paths:
                stated = Piece(stated.ends, 0, (triple.triple.top,))
                replaced.append(f"{quote(triple.triple.top)} for {quote(path.representative)}")
            elif support.event.support_type == 2:
                alone = piece.width == 1 and triple.bottom not in paths
                if not alone and in_piece != set(triple.handles):
                    change = f"turns S into a diamond {between(piece.ends)}"
                    return change, *_diamond_at(graph, support, triple, triple_of)
        pieces.append(stated)
    change = f"puts the top handle in the place of the bottom one ({listed(replaced)})"
    return change, support.event.support_type, pieces


def _diamond_at(
    graph: Graph, support: Support, triple: ListedTriple, triple_of: _TripleOf
) -> tuple[SupportType, list[Piece]]:
    """Return three parallel paths between the triple's ends that are induced and consistent."""
    ends = triple.triple.ends
    edges = graph.input_edges(*ends)
    if edges >= 4:
        return 3, [Piece(ends, edges, ())]
    paths = list(triple.handles)
    for bond in support.bonds:
        if bond.ends == ends_of(*ends) and not bond.cycles:
            other = triple_of.get(bond.cut_vertices)
            paths += (bond.cut_vertices,) if other is None else other.handles
    pieces = [Piece(ends, 1, ())] * edges
    pieces += [Piece(ends, 0, (path.representative,)) for path in dict.fromkeys(paths)]
    return 1, pieces[:3]


def _paths(support: Support) -> set[VertexGroup]:
    return {bond.cut_vertices for bond in support.bonds}

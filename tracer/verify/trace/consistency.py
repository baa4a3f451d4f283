"""The rule that a support graph S agrees with the list L.

Rule `consistency` (Section 5.2.2): for each triple of L, with top handle T and bottom handle B,

    (C1) S has no internal vertex of T or B, or
    (C2) S has T in a simple piece, and no internal vertex of B, or
    (C3) S is of type 1 and contains the cycle of T and B, or
    (C4) S is of type 2 and has that cycle in one of its pieces.

This keeps B from becoming cheaper than T. By our trace format, S may also be called `modified` only
if some triple of L could have made that necessary.

S takes each bond whole or not at all, so a cycle inside a bond meets (C1) or (C4) by itself. That
leaves the triples whose handles are two parallel paths between branch vertices. They are found from
the bonds of S, so the time does not depend on the length of L, unless the run reduces afresh.

This is also where the checker detects the two gaps of the paper that `gaps.py` describes.

docs/algorithms.md has a glossary of the terms.
"""

from collections import Counter

from tracer.state.fold import State
from tracer.state.graph import VertexGroup
from tracer.verify.rules import RuleError, quote
from tracer.verify.trace.details.phrases import triple_phrase
from tracer.verify.trace.gaps import PaperGaps
from tracer.verify.trace.modified_support import failed_condition, inconsistency
from tracer.verify.trace.support import ResolvedPiece, Support
from tracer.verify.trace.triples import ListedTriple, ListRules, triple_vertices


class ConsistencyRule:
    """Checks each support graph against the triples of L."""

    def __init__(
        self, state: State, triples: ListRules, gaps: PaperGaps, cases: Counter[str]
    ) -> None:
        self._state = state
        self._triples = triples
        self._gaps = gaps
        self._cases = cases

    def check(self, support: Support) -> None:
        """Raise unless S is consistent with L, and record any gap of the paper that it is in."""
        event, triples = support.event, self._triples
        if triples.triple_of or event.modified:
            self._cases["consistency"] += 1
        for listed in triples.split:
            if branch := [v for v in listed.internal if v in support.ends]:
                triples.in_gap = True
                self._gaps.record_split_handle(event.seq, listed.triple, listed.internal, branch)
        if triples.in_gap:
            return
        paths = {bond.cut_vertices for bond in support.bonds}
        holds_a_top = False
        for piece in support.pieces:
            for bond in piece.bonds:
                listed_here = triples.triple_of.get(bond.cut_vertices)
                if listed_here is not None:
                    self._check_triple(support, piece, bond.cut_vertices, listed_here, paths)
                    holds_a_top |= listed_here.top in paths
        if event.modified and not holds_a_top and not self._may_have_lost_a_top(support):
            text = "S is called modified, but holds no path of L that could have caused that"
            raise RuleError("consistency", text, support.ends)

    def _check_triple(
        self,
        support: Support,
        piece: ResolvedPiece,
        handle: VertexGroup,
        listed: ListedTriple,
        paths: set[VertexGroup],
    ) -> None:
        """Check a triple that has `handle` in `piece`. `paths` has a group for each bond of S."""
        triple = listed.triple
        if support.event.support_type == 1:
            consistent = listed.top in paths  # (C2) or (C3).
        elif piece.width == 1:
            consistent = listed.bottom not in paths  # (C2).
        else:
            consistent = {bond.cut_vertices for bond in piece.bonds} == set(listed.handles)  # (C4).
        if not consistent:
            text = (
                f"S holds {quote(handle.representative)}, but is not consistent with the triple "
                f"{triple_phrase(triple)} of L: {failed_condition(support, piece, listed)}"
            )
            why = inconsistency(self._state, support, listed, self._triples.triple_of)
            raise RuleError("consistency", text, triple_vertices(triple), details=why)
        if listed.was_in_bond and listed.bottom not in paths and self._is_tied(listed):
            self._gaps.record_undone_tie(support.event.seq, triple, listed.internal)

    def _may_have_lost_a_top(self, support: Support) -> bool:
        """Return whether the modification of S may have removed a top handle, and left no trace.

        The paper can cut a necklace with two pieces down to a diamond that has only the bottom
        handle of a triple, if that handle is a single edge. Our own solver never does so.
        """
        if not self._state.afresh or support.event.support_type != 1:
            return False
        return any(
            listed.bottom is None and support.ends.keys() == set(listed.triple.ends)
            for listed in self._triples.triple_of.values()
        )

    def _is_tied(self, listed: ListedTriple) -> bool:
        """Return whether t(C) = b(C)."""
        if listed.bottom is None:
            return False
        residual = self._state.ledger.residual
        return residual(listed.top.cheapest) == residual(listed.bottom.cheapest)

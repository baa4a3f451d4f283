"""Records the steps that the paper allows, but that its proofs overlook.

Both gaps arise when a vertex that was internal is a branch vertex in a later iteration. So they
affect only runs that reduce afresh, and never one that keeps its reduced graph.

1. Section 5.2.2 assumes that each handle of a triple of L lies within one piece of S. But a bond
   can end inside such a handle.
2. The proof of Claim 5.8 assumes that a tie t(C) = b(C) inside a piece lasts. But a later S can
   hold the top handle of C without its bottom handle.

A gap is not a violation. It excuses the run from some rules about L and about the contribution of a
piece, which docs/checker.md lists. The answer, the validity of the inequalities, dual feasibility
and the ratios are checked as always. `consistency.py` detects the gaps.

docs/algorithms.md has a glossary of the terms.
"""

from collections.abc import Iterable

from core.events import Label, Triple
from tracer.state.ledger import Ledger
from tracer.verify.report import Gap
from tracer.verify.rules import quote

_CLOSING = "The answer, the lower bound and the ratios are checked without that assumption"


class PaperGaps:
    """The gaps of the paper that a run has fallen into."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.found: list[Gap] = []
        self.excused: set[Label] = set()
        """The internal vertices of the triples concerned. The paper does not prove its bound on
        what they contribute to a piece."""

    def record_split_handle(
        self, seq: int, triple: Triple, internal: Iterable[Label], branch: list[Label]
    ) -> None:
        """Record that the branch vertices `branch` of S are among the triple's `internal` ones."""
        what = (
            f"a bond ends at {quote(*branch)}, inside a handle of the triple of L between "
            f"{quote(*triple.ends)}. The paper's modification of S assumes that this never happens"
        )
        self._record(seq, what, internal)

    def record_undone_tie(self, seq: int, triple: Triple, internal: Iterable[Label]) -> None:
        """Record that S holds only the top handle of a tied triple that has been inside a bond."""
        what = (
            f"S holds the top handle through {quote(triple.top)} without its bottom handle, though "
            "they are tied and were inside a bond. The paper's analysis assumes that the tie lasts"
        )
        self._record(seq, what, internal)

    def _record(self, seq: int, what: str, internal: Iterable[Label]) -> None:
        iteration = len(self._ledger.inequalities) + 1  # Its inequality has not been added yet.
        opening = f"in iteration {iteration} the run falls into the paper's own gap"
        self.found.append(Gap(seq, iteration, f"{opening}: {what}. {_CLOSING}"))
        self.excused.update(internal)

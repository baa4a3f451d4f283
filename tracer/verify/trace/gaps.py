"""Where a run that follows the paper can leave the ground that its proofs cover.

Both gaps need a vertex that was internal to be a branch vertex later, so a kept reduced graph has
neither. docs/checker.md describes them. They touch only L and the analysis of the ratios: validity,
dual feasibility and the ratios themselves are judged as ever.
"""

from collections.abc import Iterable

from core.events import Label, Triple
from tracer.state.ledger import Ledger
from tracer.verify.report import Gap
from tracer.verify.rules import named

_CLOSING = "The answer, the lower bound and the ratios are checked without that assumption"


class Gaps:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.found: list[Gap] = []
        self.excused: set[Label] = set()
        """Vertices of whose contribution to a piece the paper has no proof."""

    def split_handle(
        self, seq: int, triple: Triple, inner: Iterable[Label], branch: list[Label]
    ) -> None:
        what = (
            f"a bond ends at {named(*branch)}, inside a handle of the triple of L between "
            f"{named(*triple.ends)}. The paper's modification of S assumes that this never happens"
        )
        self._note(seq, what, inner)

    def undone_tie(self, seq: int, triple: Triple, inner: Iterable[Label]) -> None:
        what = (
            f"S holds the top handle through {named(triple.top)} without its bottom handle, though "
            "they are tied and were inside a bond. The paper's analysis assumes that the tie lasts"
        )
        self._note(seq, what, inner)

    def _note(self, seq: int, what: str, inner: Iterable[Label]) -> None:
        iteration = len(self._ledger.inequalities) + 1
        opening = f"in iteration {iteration} the run falls into the paper's own gap"
        self.found.append(Gap(seq, iteration, f"{opening}: {what}. {_CLOSING}"))
        self.excused.update(inner)

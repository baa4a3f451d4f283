"""Decides when a running improvement writes its answer and the proof of its bound to the trace.

Someone who follows the trace sees only what it holds, and a killed run keeps only that. But each
answer takes the checker a pass over the graph, and a proof cannot cite an earlier one, so it
repeats all that the two share. A higher bound is therefore written only if one of these holds:

1. Its proof is at least as large as all earlier ones together. Such proofs add up to at most twice
   the last of them.
2. The search has run twice as long as at the last proof. Where proofs grow with time, as trees do,
   these add up to about twice the last. Otherwise their number is logarithmic in the time.
3. All proofs so far are cheap: they take a small share of the search's time to check, and a few
   seconds at most.

So the bound in the trace is never older than half of the search, until the last quarter of a time
limit. There, only the third rule applies, since the final proof is near. Under a time limit, the
proofs before the final one also stay within a share of it, so that checking the trace takes less
time than the run did. That leaves few of them where toll cuts are large.
"""

from math import inf

from core.improve.proof.tree import ProofSize
from core.improve.settings import CHECK_SECONDS_PER_TOLL_WORK

_FIRST_PROOF_SECONDS = 1.0
"""A shorter search writes only its final proof."""
_LEAST_WAIT_SECONDS = 0.5
"""Proofs are at least this far apart, and so are answers once the search is under way."""
_CHECK_SECONDS_PER_DUAL_VALUE = 3e-4
"""About the time that the checker takes for a dual value whose cut is new."""
_CHECK_SECONDS_PER_TOLL = 1e-5
"""The same for a level or a toll, without the searches for cycles."""
_CHECK_SECONDS_PER_ITEM = 2e-6
"""The same for each vertex and edge, which every answer and every proof costs."""
_MOST_SHARE_OF_LIMIT = 0.15
_CHEAP_SHARE, _CHEAP_SHARE_WITHOUT_LIMIT = 0.02, 0.1
"""A search without a time limit spends more, since people watch it to decide when to stop it."""
_MOST_CHEAP_SECONDS = 5.0
_LAST_SHARE = 0.25
"""The final proof is near once only this share of the time limit is left."""
_ANSWER_CHECK_SHARE = 0.05
"""An answer need not wait longer than makes checking it this share of the search's time."""
_ANSWERS_PER_RUN = 20
"""With a time limit, it need not wait longer than allows this many."""


class WriteSchedule:
    """The schedule for a graph with `items` vertices and edges, and a time limit of `seconds`.

    `spent` is the time since the search began. The schedule does not read the clock itself.
    """

    def __init__(self, items: int, seconds: float) -> None:
        self._pass_seconds = _CHECK_SECONDS_PER_ITEM * items
        self._seconds = seconds
        self._cheap_share = _CHEAP_SHARE_WITHOUT_LIMIT if seconds == inf else _CHEAP_SHARE
        self._next_answer = 0.0
        self._last_proof = 0.0
        self._check_seconds = 0.0
        """About how long all the proofs so far take to check."""

    def admits_answer(self, spent: float) -> bool:
        """Return whether to write a cheaper answer now. If so, it counts as written."""
        if spent < self._next_answer:
            return False
        affordable = max(_LEAST_WAIT_SECONDS, self._pass_seconds / _ANSWER_CHECK_SHARE)
        self._next_answer = spent + min(spent / 2, self._seconds / _ANSWERS_PER_RUN, affordable)
        return True

    def admits_proof(self, spent: float, size: ProofSize) -> bool:
        """Return whether to write a proof of this size now. If so, it counts as written."""
        if spent < max(_FIRST_PROOF_SECONDS, self._last_proof + _LEAST_WAIT_SECONDS):
            return False
        check_seconds = (
            self._pass_seconds
            + _CHECK_SECONDS_PER_DUAL_VALUE * size.dual_values
            + _CHECK_SECONDS_PER_TOLL * size.levels_and_tolls
            + CHECK_SECONDS_PER_TOLL_WORK * size.toll_work
        )
        total = self._check_seconds + check_seconds
        if total > _MOST_SHARE_OF_LIMIT * self._seconds:
            return False
        cheap = total <= min(self._cheap_share * spent, _MOST_CHEAP_SECONDS)
        doubled = check_seconds >= self._check_seconds or spent >= 2 * self._last_proof
        near_the_end = spent > (1 - _LAST_SHARE) * self._seconds
        if not cheap and (near_the_end or not doubled):
            return False
        self._last_proof, self._check_seconds = spent, total
        return True

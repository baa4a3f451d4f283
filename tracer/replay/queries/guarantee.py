"""The paper's guarantee for a whole run, with the run's numbers (Theorems 5.9 and 6.6).

    cost = sum of y lhs <= worst ratio * sum of y rhs <= 9 * lower bound

Here lhs is an inequality's left-hand side at the answer. The equality holds because every vertex of
the answer has paid its cost in full, at its coefficient times y to each inequality. That is also so
in Algorithm 1, which has no reverse delete: its supports are disjoint, and each y is the common
cost. The sum of y rhs is a lower bound because no y is negative, and no vertex pays more than its
cost (Section 5.1).

The answer here is that of the paper's run, before any improvement. Every link of the chain is
recomputed, so a faulty trace shows where it breaks. But only the checker can tell whether the
inequalities are valid, and whether the answer hits every diamond.
"""

from functools import cached_property
from operator import attrgetter

from core.events import Label
from tracer.replay.queries.ratios import Ratios
from tracer.replay.replay import Replay
from tracer.state.ledger import ZERO
from tracer.verify.ratio_bounds import ratio_bound


class Guarantee:
    """The terms and the totals of the chain, as far as the trace goes."""

    def __init__(self, replay: Replay) -> None:
        self._state = replay.history.state
        self.start = replay.start
        self.final = replay.paper_run_is_over
        """Whether the paper's run is over. Until then X is no answer, and nothing is proved."""
        self.terms = list(Ratios(replay))
        self.answer = replay.state_at(-1).chosen
        self.cost = sum(map(self._state.costs.__getitem__, self.answer), ZERO)
        self.paid = sum((term.y * term.left_side for term in self.terms), ZERO)
        """What the vertices of the answer have paid: the sum of y lhs."""
        self.lower_bound = sum((term.y * term.event.rhs for term in self.terms), ZERO)
        with_ratio = (term for term in self.terms if term.ratio is not None)
        self.worst = max(with_ratio, key=attrgetter("ratio"), default=None)
        """The first inequality with the largest ratio."""
        self.worst_ratio = ZERO if self.worst is None else self.worst.ratio or ZERO
        self.bound = ratio_bound(self.start.algorithm, "blended", self.start.vertices)
        """The algorithm's factor, which is the largest bound on any ratio."""
        self.exceeded = [term for term in self.terms if term.exceeded]
        """The inequalities whose ratio is above its bound."""
        self.improper = [term for term in self.terms if term.y < 0 or term.ratio is None]
        """The inequalities with a negative y, or with a right-hand side that is not positive."""

    @cached_property
    def underpaid(self) -> list[Label]:
        """The vertices of the final answer that have paid less than their cost."""
        residual = self._state.ledger.residual
        return [v for v in self.answer if residual(v) > 0] if self.final else []

    @cached_property
    def overpaid(self) -> list[Label]:
        """The vertices that have paid more than their cost by the end of the paper's run."""
        residual = self._state.ledger.residual
        return [v for v in list(self._state.costs) if residual(v) < 0] if self.final else []

    @cached_property
    def misstated(self) -> bool:
        """Whether the last event states another answer, cost or bound than the events before it."""
        state, finish = self._state, self._state.finish
        if finish is None:
            return False
        answer = state.answer
        cost = sum(map(state.costs.__getitem__, answer), ZERO)
        stated = set(finish.hitting_set), finish.cost, finish.lower_bound
        return stated != (set(answer), cost, state.lower_bound)

    @property
    def adds_up(self) -> bool:
        """Whether the paper's run is over, and every link of the chain holds."""
        faults = self.exceeded, self.improper, self.underpaid, self.overpaid, self.misstated
        return self.final and not any(faults)

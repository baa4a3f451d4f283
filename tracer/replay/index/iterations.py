"""Find where each iteration of the main loop starts, in valid and faulty traces alike.

No event marks the start. An iteration begins with up to three steps, in this order: naming the
branch vertices (only in a run that reduces afresh), choosing the support (not for a sparsity
inequality), and adding the inequality. So a step starts a new iteration unless it comes later in
that order than the previous step did.
"""

from typing import assert_never

from core import events
from core.events import Event

_REDUCE_AFRESH, _CHOOSE_SUPPORT, _ADD_INEQUALITY = range(3)


class IterationCounter:
    """Counts the iterations in a stream of events."""

    def __init__(self) -> None:
        self.count = 0
        self._previous_step = _ADD_INEQUALITY

    def starts_iteration(self, event: Event) -> bool:
        """Take the next event of the trace, and return whether a new iteration starts with it."""
        match event:
            case events.ReductionApplied():
                if event.kind != "afresh":
                    return False
                step = _REDUCE_AFRESH
            case events.SupportChosen():
                step = _CHOOSE_SUPPORT
            case events.InequalityAdded():
                step = _ADD_INEQUALITY
            case (
                events.VertexTight()
                | events.YRaised()
                | events.ListUpdated()
                | events.Collision()
                | events.RunStarted()
                | events.VerticesDeclared()
                | events.EdgesDeclared()
                | events.ReverseDelete()
                | events.AnswerImproved()
                | events.CutAdded()
                | events.InequalitiesReused()
                | events.PartOpened()
                | events.Branched()
                | events.LeafClosed()
                | events.BoundImproved()
                | events.RunFinished()
            ):
                return False
            case _:
                assert_never(event)
        starts = step <= self._previous_step
        self._previous_step = step
        if starts:
            self.count += 1
        return starts

"""The order in which events may come.

Rule `event-order` (a rule of our trace format): `seq` counts the events from 0 without gaps, and
the events come in the order of the steps of Algorithms 1 to 3.

Rule `algorithm`: a run has only the events of its algorithm and form. Algorithm 1 ("unweighted")
has no collisions, no list L and no reverse delete. A run either keeps its reduced graph or reduces
afresh in each iteration, and does not mix the two.

Each event belongs to one `Phase`, and a table says which phase may follow which. A phase often has
no event, for example when nothing collides. So this module also says which phases an event brings
to an end, and the checker then makes sure that no event was missing from them.
"""

from collections.abc import Sequence
from enum import IntEnum, auto
from functools import cache
from typing import assert_never

from core import events
from core.events import Event, RunStarted
from tracer.verify.rules import RuleError


class Phase(IntEnum):
    """The phases of a run, in order. An iteration goes from BRANCH_VERTICES to SECOND_PASS.

    The phases from COLLISIONS to SECOND_PASS are also passed once before the first iteration. There
    a run that keeps its reduced graph adds the vertices of cost 0 to X, and reduces the input.
    """

    START = auto()
    VERTICES = auto()
    EDGES = auto()
    BRANCH_VERTICES = auto()  # A run that reduces afresh names its branch vertices.
    SUPPORT = auto()
    INEQUALITY = auto()
    RAISE = auto()
    COLLISIONS = auto()
    FIRST_PASS = auto()  # L gains triples.
    TIGHT = auto()
    REDUCE = auto()  # H is shaved, and a kept reduced graph is brought up to date.
    SECOND_PASS = auto()  # L loses triples.
    REVERSE_DELETE = auto()
    IMPROVEMENT = auto()
    FINISH = auto()


_ITERATION_START = {Phase.BRANCH_VERTICES, Phase.SUPPORT, Phase.INEQUALITY}
"""The phases with which an iteration may begin."""

_AFTER_RAISE = [phase for phase in Phase if Phase.COLLISIONS <= phase <= Phase.SECOND_PASS]
"""The last phases of an iteration. Each has any number of events, or none."""

_AFTER_RUN = {Phase.IMPROVEMENT, Phase.FINISH}
_AFTER_ITERATION = {*_ITERATION_START, Phase.REVERSE_DELETE, *_AFTER_RUN}
_AFTER_INPUT = {Phase.TIGHT, Phase.REDUCE, *_AFTER_ITERATION}

_MAY_FOLLOW: dict[Phase, set[Phase]] = {
    Phase.START: {Phase.VERTICES, Phase.EDGES, *_AFTER_INPUT},
    Phase.VERTICES: {Phase.VERTICES, Phase.EDGES, *_AFTER_INPUT},
    Phase.EDGES: {Phase.EDGES, *_AFTER_INPUT},
    Phase.BRANCH_VERTICES: {Phase.SUPPORT, Phase.INEQUALITY},
    Phase.SUPPORT: {Phase.INEQUALITY},
    Phase.INEQUALITY: {Phase.RAISE},
    **{
        phase: {later for later in _AFTER_RAISE if later >= phase} | _AFTER_ITERATION
        for phase in (Phase.RAISE, *_AFTER_RAISE)
    },
    Phase.REVERSE_DELETE: {Phase.REVERSE_DELETE, *_AFTER_RUN},
    Phase.IMPROVEMENT: _AFTER_RUN,
    Phase.FINISH: set(),
}
"""For the phase of an event, the phases that the next event may have."""

_WEIGHTED_ONLY = {Phase.COLLISIONS, Phase.FIRST_PASS, Phase.SECOND_PASS, Phase.REVERSE_DELETE}


class OrderRules:
    """Follows a run from phase to phase."""

    def __init__(self, start: RunStarted) -> None:
        self._reduction = start.options.reduction
        self._afresh = start.options.reduction == "afresh"
        self._unweighted = start.algorithm == "unweighted"
        self._phase = Phase.START
        self._previous: Event | None = None

    def advance(self, event: Event, seq: int) -> Sequence[Phase]:
        """Raise unless the event may come next, at position `seq`. Return the phases that end."""
        if event.seq != seq:
            raise RuleError("event-order", "seq is not the event's position", (), event.seq, seq)
        previous = self._previous
        self._previous = event
        if previous is None:
            return ()
        phase = self._phase
        following = self._phase_of(event)
        if following not in _MAY_FOLLOW[phase]:
            raise RuleError("event-order", f"{_name(event)} cannot follow {_name(previous)}")
        if self._afresh and following == Phase.TIGHT and phase <= Phase.EDGES:
            text = "in a run that reduces afresh, vertices of cost 0 join X in the first iteration"
            raise RuleError("event-order", f"{text}, and not before it")
        if self._unweighted and following in _WEIGHTED_ONLY:
            raise RuleError("algorithm", f"the unweighted algorithm has no {event.type}")
        self._phase = following
        return _phases_ended(phase, following)

    def _phase_of(self, event: Event) -> Phase:
        """Return the phase of the event. Raise if it is a reduction of the other form."""
        match event:
            case events.ReductionApplied():
                if (event.kind == "afresh") != self._afresh:
                    text = f'a run with "reduction": "{self._reduction}" has no reduction'
                    raise RuleError("algorithm", f'{text} of the kind "{event.kind}"')
                return Phase.BRANCH_VERTICES if self._afresh else Phase.REDUCE
            case events.VertexTight():
                return Phase.TIGHT
            case events.ReverseDelete():
                return Phase.REVERSE_DELETE
            case events.InequalityAdded():
                return Phase.INEQUALITY
            case events.YRaised():
                return Phase.RAISE
            case events.SupportChosen():
                return Phase.SUPPORT
            case events.ListUpdated():
                return Phase.FIRST_PASS if event.pass_number == 1 else Phase.SECOND_PASS
            case events.Collision():
                return Phase.COLLISIONS
            case (
                events.CutAdded()
                | events.LeafClosed()
                | events.Branched()
                | events.PartOpened()
                | events.InequalitiesReused()
                | events.AnswerImproved()
                | events.BoundImproved()
            ):
                return Phase.IMPROVEMENT
            case events.VerticesDeclared():
                return Phase.VERTICES
            case events.EdgesDeclared():
                return Phase.EDGES
            case events.RunStarted():
                return Phase.START
            case events.RunFinished():
                return Phase.FINISH
            case _:
                assert_never(event)


@cache
def _phases_ended(phase: Phase, following: Phase) -> Sequence[Phase]:
    """Return the phases that end, with or without events of their own, as `following` begins."""
    if following == phase or phase in _ITERATION_START:
        return []
    # A new iteration ends all that is left of the one before it.
    limit = Phase.REVERSE_DELETE if following in _ITERATION_START else following
    return [ended for ended in Phase if phase <= ended < limit]


def _name(event: Event) -> str:
    if isinstance(event, events.ListUpdated):
        return f"list_updated (pass {event.pass_number})"
    return event.type

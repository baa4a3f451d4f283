"""The order in which events may come."""

from enum import IntEnum

from core import events
from core.events import Algorithm, Event
from tracer.checker.rules import Breach


class Stage(IntEnum):
    """The parts of a run. An iteration goes from SUPPORT to SECOND_PASS."""

    START = 0
    VERTICES = 1
    EDGES = 2
    SUPPORT = 3
    INEQUALITY = 4
    RAISE = 5
    COLLISIONS = 6
    FIRST_PASS = 7
    TIGHT = 8
    REDUCE = 9
    SECOND_PASS = 10
    REVERSE_DELETE = 11
    IMPROVEMENT = 12
    FINISH = 13


_STAGE_OF: dict[type[Event], Stage] = {
    events.RunStarted: Stage.START,
    events.VerticesDeclared: Stage.VERTICES,
    events.EdgesDeclared: Stage.EDGES,
    events.SupportChosen: Stage.SUPPORT,
    events.InequalityAdded: Stage.INEQUALITY,
    events.YRaised: Stage.RAISE,
    events.Collision: Stage.COLLISIONS,
    events.VertexTight: Stage.TIGHT,
    events.ReductionApplied: Stage.REDUCE,
    events.ReverseDelete: Stage.REVERSE_DELETE,
    **dict.fromkeys(events.IMPROVEMENTS, Stage.IMPROVEMENT),
    events.RunFinished: Stage.FINISH,
}
_ENDINGS = {Stage.IMPROVEMENT, Stage.FINISH}
_NEXT_ITERATION = {Stage.SUPPORT, Stage.INEQUALITY, Stage.REVERSE_DELETE, *_ENDINGS}
_ITERATION_END = [stage for stage in Stage if Stage.COLLISIONS <= stage <= Stage.SECOND_PASS]
_MAY_FOLLOW: dict[Stage, set[Stage]] = {
    Stage.START: {Stage.VERTICES, Stage.EDGES, Stage.TIGHT, Stage.REDUCE, *_NEXT_ITERATION},
    Stage.VERTICES: {Stage.VERTICES, Stage.EDGES, Stage.TIGHT, Stage.REDUCE, *_NEXT_ITERATION},
    Stage.EDGES: {Stage.EDGES, Stage.TIGHT, Stage.REDUCE, *_NEXT_ITERATION},
    Stage.SUPPORT: {Stage.INEQUALITY},
    Stage.INEQUALITY: {Stage.RAISE},
    **{
        stage: {later for later in _ITERATION_END if later >= stage} | _NEXT_ITERATION
        for stage in (Stage.RAISE, *_ITERATION_END)
    },
    Stage.REVERSE_DELETE: {Stage.REVERSE_DELETE, *_ENDINGS},
    Stage.IMPROVEMENT: _ENDINGS,
    Stage.FINISH: set(),
}
_NOT_UNWEIGHTED = {Stage.COLLISIONS, Stage.FIRST_PASS, Stage.SECOND_PASS, Stage.REVERSE_DELETE}


def next_stage(stage: Stage, previous: Event, event: Event, algorithm: Algorithm) -> Stage:
    if isinstance(event, events.ListUpdated):
        following = Stage.FIRST_PASS if event.pass_number == 1 else Stage.SECOND_PASS
    else:
        following = _STAGE_OF[type(event)]
    if following not in _MAY_FOLLOW[stage]:
        raise Breach("event-order", f"{_name(event)} cannot follow {_name(previous)}")
    if algorithm == "unweighted" and following in _NOT_UNWEIGHTED:
        raise Breach("algorithm", f"the unweighted algorithm has no {event.type}")
    return following


def stages_ended(stage: Stage, following: Stage) -> list[Stage]:
    """The stages that are over, with or without events of their own, once `following` begins."""
    if following == stage or following == Stage.RAISE or stage == Stage.SUPPORT:
        return []
    looping = following in (Stage.SUPPORT, Stage.INEQUALITY)
    limit = Stage.REVERSE_DELETE if looping else following
    return [ended for ended in Stage if stage <= ended < limit]


def _name(event: Event) -> str:
    if isinstance(event, events.ListUpdated):
        return f"list_updated (pass {event.pass_number})"
    return event.type

"""The order in which events may come."""

from collections.abc import Sequence
from enum import IntEnum, auto
from functools import cache
from typing import get_args

from core import events
from core.events import Event, RunStarted
from tracer.verify.rules import RuleError


class Stage(IntEnum):
    """The parts of a run. An iteration goes from AFRESH to SECOND_PASS."""

    START = auto()
    VERTICES = auto()
    EDGES = auto()
    AFRESH = auto()
    SUPPORT = auto()
    INEQUALITY = auto()
    RAISE = auto()
    COLLISIONS = auto()
    FIRST_PASS = auto()
    TIGHT = auto()
    REDUCE = auto()
    SECOND_PASS = auto()
    REVERSE_DELETE = auto()
    IMPROVEMENT = auto()
    FINISH = auto()


_STAGE_OF: dict[type[Event], Stage] = {
    events.RunStarted: Stage.START,
    events.VerticesDeclared: Stage.VERTICES,
    events.EdgesDeclared: Stage.EDGES,
    events.SupportChosen: Stage.SUPPORT,
    events.InequalityAdded: Stage.INEQUALITY,
    events.YRaised: Stage.RAISE,
    events.Collision: Stage.COLLISIONS,
    events.VertexTight: Stage.TIGHT,
    events.ReverseDelete: Stage.REVERSE_DELETE,
    **dict.fromkeys(get_args(events.ImprovementEvent), Stage.IMPROVEMENT),
    events.RunFinished: Stage.FINISH,
}
_ENDINGS = {Stage.IMPROVEMENT, Stage.FINISH}
_OPENINGS = {Stage.AFRESH, Stage.SUPPORT, Stage.INEQUALITY}
_NEXT_ITERATION = {*_OPENINGS, Stage.REVERSE_DELETE, *_ENDINGS}
_ITERATION_END = [stage for stage in Stage if Stage.COLLISIONS <= stage <= Stage.SECOND_PASS]
_MAY_FOLLOW: dict[Stage, set[Stage]] = {
    Stage.START: {Stage.VERTICES, Stage.EDGES, Stage.TIGHT, Stage.REDUCE, *_NEXT_ITERATION},
    Stage.VERTICES: {Stage.VERTICES, Stage.EDGES, Stage.TIGHT, Stage.REDUCE, *_NEXT_ITERATION},
    Stage.EDGES: {Stage.EDGES, Stage.TIGHT, Stage.REDUCE, *_NEXT_ITERATION},
    Stage.AFRESH: {Stage.SUPPORT, Stage.INEQUALITY},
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


def next_stage(stage: Stage, previous: Event, event: Event, start: RunStarted) -> Stage:
    afresh = start.options.reduction == "afresh"
    if isinstance(event, events.ListUpdated):
        following = Stage.FIRST_PASS if event.pass_number == 1 else Stage.SECOND_PASS
    elif isinstance(event, events.ReductionApplied):
        if (event.kind == "afresh") != afresh:
            text = f'a run with "reduction": "{start.options.reduction}" has no reduction'
            raise RuleError("algorithm", f'{text} of the kind "{event.kind}"')
        following = Stage.AFRESH if afresh else Stage.REDUCE
    else:
        following = _STAGE_OF[type(event)]
    if following not in _MAY_FOLLOW[stage]:
        raise RuleError("event-order", f"{_name(event)} cannot follow {_name(previous)}")
    if afresh and following == Stage.TIGHT and stage <= Stage.EDGES:
        text = "in a run that reduces afresh, vertices of cost 0 join X in the first iteration"
        raise RuleError("event-order", f"{text}, and not before it")
    if start.algorithm == "unweighted" and following in _NOT_UNWEIGHTED:
        raise RuleError("algorithm", f"the unweighted algorithm has no {event.type}")
    return following


@cache
def stages_ended(stage: Stage, following: Stage) -> Sequence[Stage]:
    """The stages that are over, with or without events of their own, once `following` begins."""
    if following == stage or stage in _OPENINGS:
        return []
    limit = Stage.REVERSE_DELETE if following in _OPENINGS else following
    return [ended for ended in Stage if stage <= ended < limit]


def _name(event: Event) -> str:
    if isinstance(event, events.ListUpdated):
        return f"list_updated (pass {event.pass_number})"
    return event.type

"""Explain the events that `--improve` and `--exact` append to the paper's run.

They give cheaper answers, and proofs of higher lower bounds. A proof consists of cuts with their
dual values, and of a branch-and-bound tree for each part (an independent piece of the graph).
"""

from typing import assert_never

from core import events
from tracer.log.numbers import brief
from tracer.log.text import count
from tracer.replay.explanations.marks import name, names
from tracer.replay.queries.trees import decisions_at, is_inside_a_part
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot

_MAX_DUAL_VALUES_SHOWN = 3


def improvement_story(replay: Replay, seq: int, event: events.ImprovementEvent) -> str:
    """Return a paragraph that explains `event`, which is the replay's event at `seq`."""
    match event:
        case events.AnswerImproved():
            return _better_answer(event, replay.state_at(seq - 1))
        case events.CutAdded():
            return _cut(event, inside_a_part=is_inside_a_part(replay, seq))
        case events.InequalitiesReused():
            return _reused(event)
        case events.PartOpened():
            return _part(event)
        case events.Branched():
            return _branching(event, _subproblem(replay, seq))
        case events.LeafClosed():
            return _leaf(event, _subproblem(replay, seq))
        case events.BoundImproved():
            has_parts = is_inside_a_part(replay, seq - 1)
            return _better_bound(event, replay.state_at(seq - 1), has_parts=has_parts)
        case _:
            assert_never(event)


def _better_answer(event: events.AnswerImproved, before: Snapshot) -> str:
    old, new = dict.fromkeys(before.hitting_set), dict.fromkeys(event.hitting_set)
    put_back = [v for v in old if v not in new]
    removed = [v for v in new if v not in old]
    return (
        f"Local search finds a cheaper answer: it costs {brief(event.cost)}, down from "
        f"{brief(before.cost)}. It puts back {names(put_back) or 'nothing'}, and removes "
        f"{names(removed) or 'nothing'} instead."
    )


def _cut(event: events.CutAdded, *, inside_a_part: bool) -> str:
    steps = []
    if event.merged:
        steps.append(f"{count(len(event.merged), 'set')} merged")
    if event.dropped:
        steps.append(f"{count(len(event.dropped), 'edge')} dropped")
    minor = f", with {' and '.join(steps)}," if steps else ""
    target = "the bound of this subproblem" if inside_a_part else "the new bound"
    return (
        f"A cut for a higher bound. {names(event.coefficients)}{minor} {_why_valid(event)}, so the "
        f"coefficients of those removed sum to at least {brief(event.rhs)}. With the dual value "
        f"y = {brief(event.y)}, that adds {brief(event.rhs * event.y)} to {target}."
    )


def _why_valid(event: events.CutAdded) -> str:
    """Return why a cut is valid, as a phrase about its vertices. Any kind of cut gets a phrase."""
    reasons = {
        "diamond": "hold a diamond",
        "clique": "are a clique, of which at most 3 can remain",
        "density": f"can keep at most {event.k} edges for each vertex but one",
        "local": "are few enough to try every way to hit their diamonds",
    }
    return reasons.get(event.kind, f"meet the conditions of the {event.kind} inequality")


def _reused(event: events.InequalitiesReused) -> str:
    first = event.prices[:_MAX_DUAL_VALUES_SHOWN]
    shown = ", ".join(f"y = {brief(each.y)} for #{each.iteration}" for each in first)
    if len(event.prices) > len(first):
        shown += " and so on"
    return (
        f"The proof of a higher bound uses {len(event.prices):,} of the run's own inequalities "
        f"again, with these dual values: {shown}."
    )


def _part(event: events.PartOpened) -> str:
    vertices = [v for node in event.nodes for v in node]
    sentences = [f"A part of the graph gets a bound of its own: {names(vertices)}."]
    if len(vertices) > len(event.nodes):
        sentences.append(
            f"Connected sets of them are merged, which leaves {count(len(event.nodes), 'node')}; a "
            "node costs what its cheapest vertex does."
        )
    sentences.append("Parts share no vertex, so their bounds add up.")
    return " ".join(sentences)


def _subproblem(replay: Replay, seq: int) -> str:
    """Return a name for the subproblem that an event is about, from its branching decisions."""
    decisions = decisions_at(replay, seq)
    removed = [v for v, in_answer in decisions.items() if in_answer]
    kept = [v for v, in_answer in decisions.items() if not in_answer]
    conditions = []
    if removed:
        conditions.append(f"{names(removed)} removed")
    if kept:
        conditions.append(f"{names(kept)} kept")
    return f"the subproblem with {' and '.join(conditions)}" if conditions else "the part"


def _branching(event: events.Branched, subproblem: str) -> str:
    node = name(event.vertex)
    return (
        f"Cuts alone do not prove enough for {subproblem}, so the search branches: first with "
        f"{node} removed, and then with it kept. The bound is the lesser of the two."
    )


def _leaf(event: events.LeafClosed, subproblem: str) -> str:
    cuts = "The cuts since the last leaf"
    if event.cuts:
        cuts += f", and {count(len(event.cuts), 'earlier one')} with new dual values,"
    return (
        f"{cuts} prove that {subproblem} costs at least {brief(event.lower_bound)}. Every answer "
        "costs a multiple of the greatest common divisor of the costs, so the bound is rounded up "
        "to such a multiple."
    )


def _better_bound(event: events.BoundImproved, before: Snapshot, *, has_parts: bool) -> str:
    if has_parts:
        proof = "Each part has the least bound of its leaves, and these are added up."
    else:
        proof = "The inequalities above, with their dual values, are a new dual solution."
    if event.upper:
        vertices = count(len(event.upper), "vertex", "vertices")
        proof += f" Payments above the cost, at {vertices}, are subtracted."
    return (
        f"{proof} That proves that no answer costs less than {brief(event.lower_bound)}, up from "
        f"{brief(before.lower_bound)}. If all costs are whole numbers, so is the optimum, and the "
        "bound is rounded up."
    )

"""Explain the events that `--improve` and `--exact` append to the paper's run.

They give cheaper answers, and proofs of higher lower bounds. A proof consists of cuts with their
dual values, and of a branch-and-bound tree for each part (an independent piece of the graph). The
paragraph on an event that states a bound gives the whole sum for it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from typing import assert_never

from core import events
from core.events import Exact, Label
from tracer.log.text import count
from tracer.replay.explanations.cuts import kind_text, merged_nodes, minor_steps
from tracer.replay.explanations.marks import abridged, name, names
from tracer.replay.figures import NARROW, down, up
from tracer.replay.queries.higher_bound import (
    BoundSum,
    LeafSum,
    NodeShare,
    leaf_at,
    part_at,
    total_of,
)
from tracer.replay.queries.trees import decisions_at
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.state.ledger import ZERO

_MAX_DUAL_VALUES_SHOWN = 3
_MAX_SUMMANDS = 8
"""A longer sum is given only as its total."""


def improvement_story(replay: Replay, seq: int, event: events.ImprovementEvent) -> str:
    """Return a paragraph that explains `event`, which is the replay's event at `seq`."""
    match event:
        case events.AnswerImproved():
            return _better_answer(event, replay.state_at(seq - 1))
        case events.CutAdded():
            return _cut(replay, seq, event)
        case events.InequalitiesReused():
            return _reused(replay, event)
        case events.PartOpened():
            return _part(replay, seq, event)
        case events.Branched():
            return _branching(event, _subproblem(decisions_at(replay, seq)))
        case events.LeafClosed():
            leaf = leaf_at(replay, seq)
            return "A leaf is closed, though no part is open." if leaf is None else _leaf(leaf)
        case events.BoundImproved():
            return _better_bound(replay, seq, event)
        case _:
            assert_never(event)


def decided(decisions: Mapping[Label, bool], most: int = 6) -> str:
    """Return branching decisions as "a in the answer and b, c out of it"."""
    inside = names([v for v, in_answer in decisions.items() if in_answer], most)
    outside = names([v for v, in_answer in decisions.items() if not in_answer], most)
    if inside and outside:
        return f"{inside} in the answer and {outside} out of it"
    return f"{inside} in the answer" if inside else f"{outside} out of the answer"


def leaf_arithmetic(leaf: LeafSum) -> str:
    """Return a leaf's sum in a few words, such as "13 from 4 cuts + 3/2 = 29/2, rounded up"."""
    text = f"{down(total_of(leaf.terms), NARROW)} from {count(len(leaf.terms), 'cut')}"
    if from_nodes := total_of(leaf.shares):
        text += f" {_signed(from_nodes)} from nodes = {down(leaf.total, NARROW)}"
    if leaf.is_rounded:
        return f"{text}, rounded up"
    return text if leaf.adds_up else f"{text}, which does NOT give its bound"


def _signed(value: Exact) -> str:
    return f"- {up(-value, NARROW)}" if value < 0 else f"+ {down(value, NARROW)}"


def _sum(values: Sequence[Exact]) -> str:
    """Return "4 + 5 - 2 = 7", or only the total if there is one value or there are many."""
    total = down(sum(values, ZERO))
    if not 1 < len(values) <= _MAX_SUMMANDS:
        return total
    return " ".join([down(values[0], NARROW), *map(_signed, values[1:]), "=", total])


def _better_answer(event: events.AnswerImproved, before: Snapshot) -> str:
    old, new = dict.fromkeys(before.hitting_set), dict.fromkeys(event.hitting_set)
    leaving = [v for v in old if v not in new]
    entering = [v for v in new if v not in old]
    return (
        f"Local search finds a cheaper answer: it costs {up(event.cost)}, down from "
        f"{up(before.cost)}. Now out of the answer: {names(leaving) or 'nothing'}. In the answer "
        f"instead: {names(entering) or 'nothing'}."
    )


def _cut(replay: Replay, seq: int, event: events.CutAdded) -> str:
    minor = f", with {steps}," if (steps := minor_steps(event)) else ""
    opening, user = f"A {event.kind} cut, which is an inequality for a higher bound", "The proof"
    if (place := part_at(replay, seq)) is not None:
        _, part = place
        opening = f"Cut {bisect_right(part.cut_times, seq):,}, a {event.kind} cut"
        user = f"Leaf {bisect_left(part.leaf_times, seq) + 1:,}, the first to use it,"
    return (
        f"{opening}: {names(event.coefficients)}{minor} {kind_text(event.kind).premise(event)}, so "
        f"the coefficients of those in the answer sum to at least {down(event.rhs)}. {user} gives "
        f"it the dual value y = {down(event.y)}, which adds {down(event.y)} × {down(event.rhs)} = "
        f"{down(event.rhs * event.y)} to its sum."
    )


def _reused(replay: Replay, event: events.InequalitiesReused) -> str:
    inequalities = replay.history.state.ledger.inequalities
    known = [each for each in event.prices if 1 <= each.iteration <= len(inequalities)]
    values = (f"y = {down(each.y)} for #{each.iteration}" for each in event.prices)
    gains = [each.y * inequalities[each.iteration - 1].rhs for each in known]
    return (
        f"The proof of a higher bound uses {len(event.prices):,} of the run's own inequalities "
        f"again, with new dual values: "
        f"{abridged(values, len(event.prices), _MAX_DUAL_VALUES_SHOWN)}. Each adds y times its "
        f"right side to the new bound: {_sum(gains)}."
    )


def _part(replay: Replay, seq: int, event: events.PartOpened) -> str:
    vertices = [v for node in event.nodes for v in node]
    place = part_at(replay, seq)
    number = 1 if place is None else place[1].number
    sentences = [f"Part {number:,} of the graph gets a bound of its own: {names(vertices)}."]
    sentences.append(merged_nodes(event.nodes) or "These are called its nodes.")
    sentences.append("Parts share no vertex, so their bounds add up.")
    return " ".join(sentences)


def _subproblem(decisions: Mapping[Label, bool]) -> str:
    return f"the subproblem with {decided(decisions)}" if decisions else "the part"


def _branching(event: events.Branched, subproblem: str) -> str:
    return (
        f"Inequalities alone do not prove enough for {subproblem}, so the search branches: first "
        f"with {name(event.vertex)} in the answer, and then with it out of the answer. The bound "
        "is the lesser of the two."
    )


def _leaf(leaf: LeafSum) -> str:
    values = [term.value for term in leaf.terms]
    numbers = abridged((str(term.number) for term in leaf.terms), len(values), _MAX_SUMMANDS)
    cuts = f"cuts {numbers} give" if len(values) > 1 else f"cut {numbers} gives"
    sentences = [
        f"Leaf {leaf.number:,}: {_subproblem(leaf.decisions)} costs at least {down(leaf.claimed)}.",
        f"As y × right side, {cuts} {_sum(values)}." if values else "It uses no cut.",
    ]
    summands = [total_of(leaf.terms)]
    if shares := leaf.in_answer:
        summands.append(total_of(shares))
        sentences.append(f"In the answer: {_balance(shares)}.")
    if shares := leaf.overpaid:
        summands.append(total_of(shares))
        sentences.append(f"Undecided and overpaid, so subtracted: {_balance(shares)}.")
    if len(summands) > 1:
        sentences.append(f"That makes {_sum(summands)}.")
    if leaf.is_rounded:
        sentences.append(
            f"Every cost here is a multiple of {down(leaf.unit)}, so that is rounded up to "
            f"{down(leaf.claimed)}."
        )
    elif not leaf.adds_up:
        sentences.append("This does NOT give the bound that the leaf claims.")
    return " ".join(sentences)


def _balance(shares: list[NodeShare]) -> str:
    """Return what some nodes add to a leaf's sum: their cost, less what they pay to its cuts."""
    cost = sum((share.cost for share in shares), ZERO)
    paid = sum((share.paid for share in shares), ZERO)
    nodes = f"{'nodes' if len(shares) > 1 else 'node'} {names([share.node for share in shares])}"
    return f"{nodes}, with cost {down(cost)} - paid {up(paid)} = {down(cost - paid)}"


def _better_bound(replay: Replay, seq: int, event: events.BoundImproved) -> str:
    proof = replay.history.proofs.at(seq)
    assert proof is not None
    bound = BoundSum(replay, proof)
    sentences, summands = [], []
    if outside := [*bound.reused, *bound.cuts]:
        summands.append(total_of(outside))
        where = " outside the parts" if proof.parts else ""
        values = _sum([term.value for term in outside])
        sentences.append(f"As y × right side, the inequalities{where} give {values}.")
    if bound.upper:
        summands.append(-bound.refund)
        sentences.append(
            f"What is paid above the cost of {names(bound.upper)} is taken off: {up(bound.refund)}."
        )
    if len(proof.parts) == 1:
        leaves = [leaf.lower_bound for leaf in proof.parts[0].content.leaves]
        listed = abridged(map(down, leaves), len(leaves), _MAX_SUMMANDS)
        least = down(bound.part_bounds[0])
        sentences.append(f"The part has the least bound of its leaves ({listed}): {least}.")
    elif proof.parts:
        values = _sum(bound.part_bounds)
        sentences.append(f"Each part has the least bound of its leaves, and they give {values}.")
    if proof.parts:
        summands.append(sum(bound.part_bounds, ZERO))
    if len(summands) > 1:
        sentences.append(f"That makes {_sum(summands)}.")
    claimed = down(event.lower_bound)
    if bound.is_rounded:
        sentences.append("Every cost is a whole number, so that is rounded up.")
    if not bound.adds_up:
        return " ".join([*sentences, f"This does NOT give the claimed bound, {claimed}."])
    before = down(replay.state_at(seq - 1).lower_bound)
    return " ".join([*sentences, f"So no answer costs less than {claimed}, up from {before}."])

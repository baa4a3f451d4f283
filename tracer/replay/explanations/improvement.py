"""The events of an improvement, in sentences."""

from core import events
from core.events import Event
from tracer.log.numbers import brief
from tracer.log.text import count
from tracer.replay.explanations.marks import name, names
from tracer.replay.queries.trees import case_at, opening_of
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot


def improvement_story(replay: Replay, seq: int, event: Event) -> str:
    match event:
        case events.AnswerImproved():
            return _better_answer(event, replay.state_at(seq - 1))
        case events.CutAdded():
            return _cut(event, "the new proof" if opening_of(replay, seq) is None else "this case")
        case events.InequalitiesReused():
            return _reused(event)
        case events.PartOpened():
            return _part(event)
        case events.Branched():
            return (
                f"Rows alone do not prove enough for {_case(replay, seq)}, so it is split in two: "
                f"first with {name(event.vertex)} removed, and then with it kept. Its bound is the "
                "lesser of the two."
            )
        case events.LeafClosed():
            return _leaf(event, _case(replay, seq))
        case events.BoundImproved():
            parts = opening_of(replay, seq - 1) is not None
            return _better_bound(event, replay.state_at(seq - 1), parts=parts)
    return event.type


def _case(replay: Replay, seq: int) -> str:
    decided = case_at(replay, seq)
    sides = [
        f"{names(side)} {word}"
        for word, taken in (("removed", True), ("kept", False))
        if (side := [v for v in decided if decided[v] == taken])
    ]
    return f"the case with {' and '.join(sides)}" if sides else "the part"


def _reused(event: events.InequalitiesReused) -> str:
    first = ", ".join(f"y = {brief(each.y)} for #{each.iteration}" for each in event.prices[:3])
    return (
        f"The proof of a higher bound uses {len(event.prices):,} of the run's own inequalities "
        f"again, at these prices: {first}{' and so on' * (len(event.prices) > 3)}."
    )


def _part(event: events.PartOpened) -> str:
    vertices = [v for node in event.nodes for v in node]
    merged = (
        f" Connected sets of them are merged, which leaves {count(len(event.nodes), 'node')}; a "
        "node costs what its cheapest vertex does."
    ) * (len(vertices) > len(event.nodes))
    return (
        f"A part of the graph gets a bound of its own: {names(vertices)}.{merged} Parts share no "
        "vertex, so their bounds add up."
    )


def _leaf(event: events.LeafClosed, case: str) -> str:
    earlier = f", and {count(len(event.cuts), 'earlier one')} at new prices," * bool(event.cuts)
    return (
        f"The rows since the last case{earlier} prove that {case} costs at least "
        f"{brief(event.lower_bound)}. Every answer costs a multiple of the greatest common divisor "
        "of the costs, so the bound is rounded up to one."
    )


def _better_answer(event: events.AnswerImproved, before: Snapshot) -> str:
    old, new = dict.fromkeys(before.hitting_set), dict.fromkeys(event.hitting_set)
    out, taken = [v for v in old if v not in new], [v for v in new if v not in old]
    return (
        f"Local search finds a cheaper answer: it costs {brief(event.cost)}, down from "
        f"{brief(before.cost)}. It puts back {names(out) or 'nothing'}, and removes "
        f"{names(taken) or 'nothing'} instead."
    )


def _cut(event: events.CutAdded, whole: str) -> str:
    why = {
        "diamond": "hold a diamond",
        "clique": "are a clique, of which at most 3 can remain",
        "density": f"can keep at most {event.k} edges for each vertex but one",
        "local": "are few enough to try every way to hit their diamonds",
    }
    steps = [f"{count(len(event.merged), 'set')} merged"] * bool(event.merged)
    steps += [f"{count(len(event.dropped), 'edge')} dropped"] * bool(event.dropped)
    minor = f", with {' and '.join(steps)}," * bool(steps)
    return (
        f"A row for a higher bound. {names(event.coefficients)}{minor} {why[event.kind]}, so the "
        f"coefficients of those removed sum to at least {brief(event.rhs)}. At the price "
        f"y = {brief(event.y)}, that adds {brief(event.rhs * event.y)} to {whole}."
    )


def _better_bound(event: events.BoundImproved, before: Snapshot, *, parts: bool) -> str:
    proof = (
        "The least bound of each part is added up."
        if parts
        else "The rows above are a new dual solution."
    )
    excess = (
        f" What {count(len(event.upper), 'vertex', 'vertices')} pay above their cost is taken off."
    )
    return (
        f"{proof}{excess * bool(event.upper)} That proves that no "
        f"answer costs less than {brief(event.lower_bound)}, up from {brief(before.lower_bound)}. "
        "If all costs are whole numbers, so is the optimum, and the bound is rounded up."
    )

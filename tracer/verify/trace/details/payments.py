"""Explains how far y may rise, what a vertex has paid, and the totals (Sections 5.1 and 5.2.4)."""

from collections.abc import Iterator, Sequence

from core.events import Exact, Label
from tracer.state.fold import State
from tracer.state.graph import Cycle
from tracer.state.ledger import ZERO
from tracer.verify.rules import quote, quote_list, shown
from tracer.verify.trace.details.phrases import cycle_phrase, listed, top_first


def residual_sentence(state: State, v: Label) -> str:
    """Return the residual cost of a vertex as its cost less its payments."""
    ledger = state.ledger
    latest: dict[str, Exact] = {}
    terms = [f"cost {shown(state.costs[v])}"]
    for event, y in zip(ledger.inequalities, ledger.ys, strict=True):
        unchanged = ZERO if event.base is None else latest.get(event.kind, ZERO)
        a = latest[event.kind] = event.coefficients.get(v, unchanged)
        if a and y:
            terms.append(f"{shown(a)} x {shown(y)} in iteration {event.iteration}")
    if len(terms) == 1:
        return f"{quote(v)} has paid nothing of its {terms[0]}: no coefficient times y was above 0."
    return (
        f"The residual cost of {quote(v)} is its cost less each coefficient times y: "
        f"{listed(terms, ' - ')} = {shown(ledger.residual(v))}."
    )


def limit_of_y(state: State, subject: Label | Cycle, y: Exact) -> Iterator[str]:
    """Explain when a vertex becomes tight or a cycle collides, and where the claimed y leaves it.

    The ledger must not have this y yet.
    """
    ledger = state.ledger
    coefficients = ledger.series[ledger.inequalities[-1].kind].coefficients
    if isinstance(subject, Cycle):
        top, bottom = (handle.cheapest for handle in top_first(state, subject))
        t, b = ledger.residual(top), ledger.residual(bottom)
        slow, fast = coefficients.get(top, ZERO), coefficients.get(bottom, ZERO)
        yield (
            f"The handles of {cycle_phrase(state, subject)} collide at y = (b(C) - t(C)) / "
            f"(bottom coefficient - top coefficient) = ({shown(b)} - {shown(t)}) / "
            f"({fast} - {slow}) = {shown((b - t) / (fast - slow))}."
        )
        yield f"The trace's y leaves t(C) = {shown(t - slow * y)} and b(C) = {shown(b - fast * y)}."
    else:
        residual, a = ledger.residual(subject), coefficients[subject]
        yield (
            f"{quote(subject)} is tight at y = residual cost / coefficient = "
            f"{_operand(residual)} / {_operand(a)} = {shown(residual / a)}. "
            f"The trace's y leaves it {shown(residual - a * y)}."
        )
        yield residual_sentence(state, subject)


def cause_of_stop(
    state: State, tight: list[Label], collided: list[Cycle], next_collision: Cycle | None, y: Exact
) -> Iterator[str]:
    """Explain what stops y. `next_collision` is the cycle that would collide next after it."""
    vertices = f"these vertices become tight: {quote_list(tight)}"
    yield f"At y = {shown(y)}, {vertices if tight else 'no vertex becomes tight'}."
    if collided:
        yield from limit_of_y(state, collided[0], y)
        return
    yield "No handles collide: that needs t(C) < b(C) before y rises, and t(C) = b(C) after it."
    if next_collision is not None:
        yield from limit_of_y(state, next_collision, y)


def _operand(value: Exact) -> str:
    """Return a number for a division, in brackets if it is a fraction itself."""
    return shown(value) if value.denominator == 1 else f"({shown(value)})"


def cost_sum(state: State, answer: Sequence[Label]) -> Iterator[str]:
    """Spell out the cost of the answer."""
    terms = [f"{shown(state.costs[v])} for {quote(v)}" for v in answer]
    yield f"The answer costs {listed(terms, ' + ') or 0}."


def bound_sum(state: State) -> Iterator[str]:
    """Spell out the value of the dual solution, unless an improvement has replaced it."""
    ledger = state.ledger
    if state.lower_bound == ledger.lower_bound:
        pairs = zip(ledger.inequalities, ledger.ys, strict=True)
        terms = [f"{shown(event.rhs)} x {shown(y)}" for event, y in pairs]
        yield f"Iteration by iteration, the sum is {listed(terms, ' + ') or 0}."

"""Compare two runs, and find the first step at which they diverge. This is `diamonds diff`.

Both traces are read once, side by side, one step at a time. A step is a group of events that do one
thing together, and `steps.py` compares steps so that mere differences of spelling do not count. Up
to the divergence the two runs have the same state, so the first run's state serves to interpret the
events of both. After it, the traces are still read to their ends, to compare the results.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import attrs

from core import events
from core.events import Exact, Label
from tracer.log.reader import Line
from tracer.replay.index.mentions import mentioned
from tracer.replay.queries.step_details import Detail, event_details, item_details
from tracer.replay.queries.steps import (
    INPUT,
    NumberedEvent,
    Step,
    facts_of,
    step_key,
    steps_of,
)
from tracer.replay.snapshot import Role
from tracer.state.fold import State
from tracer.state.ledger import ZERO

_CONTEXT_EVENTS = 3
"""How many events from just before the divergence are reported."""
_MAX_REPORTED = 12
"""The most differing values, and the most vertices, that are reported."""


class VertexStatus(NamedTuple):
    """A vertex's role and residual cost just before the runs diverge."""

    vertex: Label
    role: Role
    residual: Exact


@attrs.frozen
class Divergence:
    """The place where two runs diverge, and their common state just before it."""

    events: tuple[NumberedEvent | None, NumberedEvent | None]
    """The first event that differs in each trace, or None where a trace has ended."""
    details: list[Detail]
    before: list[NumberedEvent]
    """The last events on which the runs agree, as the first trace has them."""
    statuses: list[VertexStatus]
    """The status of the vertices that these events are about."""
    inserted: int
    """How many vertices have joined the set X that the run builds."""
    lower_bound: Exact


@attrs.frozen
class Difference:
    """The result of comparing two runs."""

    setup: list[tuple[str, str, str]]
    """Each setting that differs: its name, and its value in each run."""
    parting: Divergence | None
    """Where the runs diverge, or None if all their steps agree."""
    states: tuple[State, State]
    """The state at the end of each trace."""

    @property
    def same(self) -> bool:
        """Whether the runs have the same settings and the same steps."""
        return not self.setup and self.parting is None


def compare(one: Iterable[Line], other: Iterable[Line]) -> Difference:
    """Return how two runs differ. Each trace is read once, to its end."""
    settings_a, lines_a = _with_settings(one)
    settings_b, lines_b = _with_settings(other)
    setup = [(name, a, settings_b[name]) for name, a in settings_a.items() if a != settings_b[name]]
    reductions = settings_a["reduction"] == settings_b["reduction"]
    states = State(), State()
    steps_a = _comparable(steps_of(lines_a), states[0], reductions=reductions)
    steps_b = _comparable(steps_of(lines_b), states[1], reductions=reductions)
    before: deque[NumberedEvent] = deque(maxlen=_CONTEXT_EVENTS)
    parting = None
    while True:
        steps = next(steps_a, []), next(steps_b, [])
        if not any(steps):
            return Difference(setup, parting, states)
        # Declarations are compared by the graphs that they build, so after they are applied.
        declaring = all(step_key(step[0]) == INPUT for step in steps if step)
        if parting is None and not declaring:
            parting = _compare_steps(states[0], steps, list(before))
        for state, step in zip(states, steps, strict=True):
            for _, event in step:
                state.apply(event)
        if parting is None and declaring:
            parting = _compare_inputs(states, steps)
        before.extend(steps[0])


def _with_settings(trace: Iterable[Line]) -> tuple[dict[str, str], Iterator[Line]]:
    """Return the settings from the first line of a trace, and all its lines, the first included."""
    lines = iter(trace)
    first = next(lines)
    start = first.event
    if not isinstance(start, events.RunStarted):
        raise ValueError(f"a trace opens with run_started, not {start.type}")
    settings: dict[str, str] = {
        "algorithm": start.algorithm,
        "shaving": start.options.shaving,
        "reduction": start.options.reduction,
    }
    return settings, chain([first], lines)


def _comparable(steps: Iterable[Step], state: State, *, reductions: bool) -> Iterator[Step]:
    """Yield the steps to compare. The caller must apply each to `state` before asking for more.

    Two kinds of step are not yielded. Unless `reductions`, all reductions are applied here instead:
    those of a run that keeps its reduced graph cannot be matched with those of one that reduces
    afresh. And a run that reduces afresh may name the same branch vertices again though X has not
    grown, which the format makes optional.
    """
    size_of_x_when_named = None
    for step in steps:
        _, event = step[0]
        if not isinstance(event, events.ReductionApplied):
            yield step
        elif not reductions:
            for _, each in step:
                state.apply(each)
        else:
            redundant = (
                len(step) == 1
                and size_of_x_when_named == len(state.x)
                and set(event.vertices) == state.graph.branch.keys()
            )
            if not redundant:
                size_of_x_when_named = len(state.x) if event.kind == "afresh" else None
                yield step


def _compare_inputs(states: tuple[State, State], steps: tuple[Step, Step]) -> Divergence | None:
    """Return how the graphs differ that these steps have just declared, or None if they do not."""
    details = list(islice(_input_details(*states), _MAX_REPORTED))
    if not details:
        return None
    first, second = (_declaration_of(details[0], step) for step in steps)
    return Divergence(
        (first, second), details, before=[], statuses=[], inserted=0, lower_bound=ZERO
    )


def _input_details(one: State, other: State) -> Iterator[Detail]:
    for v in {**one.costs, **other.costs}:
        cost_a, cost_b = one.costs.get(v, "absent"), other.costs.get(v, "absent")
        if cost_a != cost_b:
            yield "cost", (v,), str(cost_a), str(cost_b)
        near_a, near_b = one.graph.input.get(v, {}), other.graph.input.get(v, {})
        if near_a == near_b:
            continue
        for w in {**near_a, **near_b}:
            edges_a, edges_b = near_a.get(w, 0), near_b.get(w, 0)
            if v < w and edges_a != edges_b:
                yield "edges", (v, w), str(edges_a), str(edges_b)


def _declaration_of(detail: Detail, step: Step) -> NumberedEvent | None:
    """Return the first event of a step that declares what differs, or else its last event."""
    what, vertices, _, _ = detail
    event_class = events.EdgesDeclared if what == "edges" else events.VerticesDeclared
    for seq, event in step:
        if isinstance(event, event_class) and set(vertices) <= set(mentioned(event)):
            return seq, event
    return step[-1] if step else None


def _compare_steps(
    state: State, steps: tuple[Step, Step], before: list[NumberedEvent]
) -> Divergence | None:
    """Return how two steps differ, or None if they do not. Both runs are in `state` so far."""
    facts_a, facts_b = ([facts_of(state, event) for _, event in step] for step in steps)
    count_a = Counter(chain.from_iterable(facts_a))
    count_b = Counter(chain.from_iterable(facts_b))
    if count_a == count_b:
        return None
    unmatched = set((count_a - count_b) + (count_b - count_a))
    first = _first_stating(unmatched, steps[0], facts_a)
    second = _first_stating(unmatched, steps[1], facts_b)
    details: list[Detail] = []
    if first and second and type(first[1]) is type(second[1]):
        details += event_details(state, first[1], second[1])
        details += item_details(state, steps)
    return Divergence(
        events=(first, second),
        details=details[:_MAX_REPORTED],
        before=before,
        statuses=_statuses(state, details, [first, second, *before[-1:]]),
        inserted=len(state.x),
        lower_bound=state.ledger.lower_bound,
    )


def _first_stating(
    unmatched: set[object], step: Step, facts: list[list[object]]
) -> NumberedEvent | None:
    """Return the first event of a step that states an unmatched fact, or else its last event."""
    for entry, stated in zip(step, facts, strict=True):
        if not unmatched.isdisjoint(stated):
            return entry
    return step[-1] if step else None


def _statuses(
    state: State, details: list[Detail], entries: list[NumberedEvent | None]
) -> list[VertexStatus]:
    """Return the status of the first few vertices that the details and then the events name."""
    named = [v for _, vertices, _, _ in details for v in vertices]
    for _, event in filter(None, entries):
        named += islice(mentioned(event), _MAX_REPORTED)
    known = [v for v in dict.fromkeys(named) if v in state.costs][:_MAX_REPORTED]
    return [VertexStatus(v, _role(state, v), state.ledger.residual(v)) for v in known]


def _role(state: State, v: Label) -> Role:
    if v in state.x:
        return "chosen" if state.kept.get(v, True) else "dropped"
    if v in state.graph.branch:
        return "branch"
    return "internal" if v in state.graph else "shaved"

"""Where two runs part. What only spells the same step differently does not count."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice
from typing import NamedTuple

import attrs

from core import events
from core.events import Event, Exact, Label, Triple
from tracer.log.reader import Line
from tracer.replay.index.mentions import mentioned
from tracer.state.fold import State
from tracer.state.graph import ends_of
from tracer.state.ledger import ZERO

Step = list[tuple[int, Event]]
"""Events with their positions. The order within a step, and how it is split, mean nothing."""

_DECLARATIONS = (events.VerticesDeclared, events.EdgesDeclared)
_SPLITTABLE = (
    events.ReductionApplied,
    events.Collision,
    events.ListUpdated,
    events.InequalitiesReused,
)
_CONTEXT = 3
_MOST = 12


class Standing(NamedTuple):
    vertex: Label
    role: str
    residual: Exact


@attrs.frozen
class Parting:
    events: tuple[tuple[int, Event] | None, tuple[int, Event] | None]
    """None where a trace has ended."""
    details: list[tuple[str, tuple[Label, ...], str, str]]
    """What differs, of which vertices, and its value in each run."""
    before: Step
    """The last events of the first run that both share."""
    standings: list[Standing]
    inserted: int
    lower_bound: Exact


@attrs.frozen
class Difference:
    setup: list[tuple[str, str, str]]
    parting: Parting | None
    states: tuple[State, State]

    @property
    def same(self) -> bool:
        return not self.setup and self.parting is None


def compare(one: Iterable[Line], other: Iterable[Line]) -> Difference:
    """Reads both traces once, side by side."""
    opened = [(next(lines), lines) for lines in map(iter, (one, other))]
    starts = [first.event for first, _ in opened if isinstance(first.event, events.RunStarted)]
    settings: dict[str, list[str]] = {
        "algorithm": [start.algorithm for start in starts],
        "shaving": [start.options.shaving for start in starts],
        "reduction": [start.options.reduction for start in starts],
    }
    setup = [(name, a, b) for name, (a, b) in settings.items() if a != b]
    states, alike = (State(), State()), len(set(settings["reduction"])) == 1
    streams = [
        _telling(_steps(chain([first], rest)), state, reductions=alike)
        for (first, rest), state in zip(opened, states, strict=True)
    ]
    before: deque[tuple[int, Event]] = deque(maxlen=_CONTEXT)
    parting = None
    while any(steps := (next(streams[0], []), next(streams[1], []))):
        declaring = all(not step or isinstance(step[0][1], _DECLARATIONS) for step in steps)
        if parting is None and not declaring:
            parting = _step_parting(states[0], steps, list(before))
        for state, step in zip(states, steps, strict=True):
            for _, event in step:
                state.apply(event)
        if parting is None and declaring:
            parting = _graph_parting(states, steps)
        before.extend(steps[0])
    return Difference(setup, parting, states)


def _telling(steps: Iterable[Step], state: State, *, reductions: bool) -> Iterator[Step]:
    """The steps to compare. The others go straight to the state, which must have had all before.

    Those are a naming of the branch vertices that could have been left out; and all reductions if
    one run keeps its graph and the other does not, since the two cannot be matched.
    """
    named_at = None
    for step in steps:
        event = step[0][1]
        if not isinstance(event, events.ReductionApplied):
            yield step
        elif not reductions:
            for _, each in step:
                state.apply(each)
        elif (
            step[1:] or named_at != len(state.x) or set(event.vertices) != state.graph.branch.keys()
        ):
            named_at = len(state.x) if event.kind == "afresh" else None
            yield step


def _steps(lines: Iterable[Line]) -> Iterator[Step]:
    def key(entry: tuple[int, Event]) -> object:
        seq, event = entry
        if isinstance(event, _DECLARATIONS):
            return "graph"
        return (
            (event.type, getattr(event, "pass_number", 0))
            if isinstance(event, _SPLITTABLE)
            else seq
        )

    numbered = enumerate(line.event for line in lines)
    idle = events.ListUpdated, events.ReductionApplied
    busy = (entry for entry in numbered if not isinstance(entry[1], idle) or mentioned(entry[1]))
    return (list(step) for _, step in groupby(busy, key))


def _graph_parting(states: tuple[State, State], steps: tuple[Step, Step]) -> Parting | None:
    one, other = states
    details: list[tuple[str, tuple[Label, ...], str, str]] = []
    for v in {**one.costs, **other.costs}:
        if (a := one.costs.get(v, "absent")) != (b := other.costs.get(v, "absent")):
            details.append(("cost", (v,), str(a), str(b)))
        near = one.graph.input.get(v, {}), other.graph.input.get(v, {})
        for w in {**near[0], **near[1]} if near[0] != near[1] else ():
            if v < w and near[0].get(w, 0) != near[1].get(w, 0):
                details.append(("edges", (v, w), str(near[0].get(w, 0)), str(near[1].get(w, 0))))
    if not details:
        return None
    what, vertices, _, _ = details[0]

    def declaring(step: Step) -> tuple[int, Event] | None:
        kind = _DECLARATIONS[what == "edges"]
        naming = (
            e for e in step if isinstance(e[1], kind) and set(vertices) <= set(mentioned(e[1]))
        )
        return next(naming, step[-1] if step else None)

    return Parting((declaring(steps[0]), declaring(steps[1])), details[:_MOST], [], [], 0, ZERO)


def _step_parting(state: State, steps: tuple[Step, Step], before: Step) -> Parting | None:
    """So far the runs agree, so the first one's state can resolve the names in both."""
    facts = [[_facts(state, event) for _, event in step] for step in steps]
    one, other = (Counter(fact for each in side for fact in each) for side in facts)
    if one == other:
        return None
    odd = (one - other) + (other - one)
    first, second = (
        next(
            (
                entry
                for entry, each in zip(step, side, strict=True)
                if not odd.keys().isdisjoint(each)
            ),
            step[-1] if step else None,
        )
        for step, side in zip(steps, facts, strict=True)
    )
    details = _details(state, first[1], second[1]) if first and second else []
    named = [v for _, vertices, _, _ in details for v in vertices]
    named += [v for entry in (first, second) if entry for v in islice(mentioned(entry[1]), _MOST)]
    named += [v for _, event in before[-1:] for v in islice(mentioned(event), _MOST)]
    known = [v for v in dict.fromkeys(named) if v in state.costs][:_MOST]
    standings = [Standing(v, _role(state, v), state.ledger.residual(v)) for v in known]
    return Parting(
        (first, second), details[:_MOST], before, standings, len(state.x), state.ledger.lower_bound
    )


def _facts(state: State, event: Event) -> list[object]:
    part_of = state.graph.part_of

    def cycle(triple: Triple) -> object:
        handles = [
            part_of.get(v, v) if v is not None else None for v in (triple.top, triple.bottom)
        ]
        return ends_of(*triple.ends), *handles

    match event:
        case events.RunStarted():
            return [event.type]
        case events.ReductionApplied():
            return [(event.kind, v) for v in event.vertices]
        case events.SupportChosen():
            pieces = [
                (
                    ends_of(*piece.ends),
                    piece.edges,
                    frozenset(part_of[v].bond if v in part_of else v for v in piece.via),
                )
                for piece in event.pieces
            ]
            return [(event.type, event.support_type, event.modified), *pieces]
        case events.InequalityAdded():
            return [(event.kind, event.iteration, event.rhs), *_changes(state, event).items()]
        case events.InequalitiesReused():
            return list(event.prices)
        case events.LeafClosed():
            return [(event.type, event.lower_bound), *zip(event.cuts, event.ys, strict=False)]
        case events.Collision():
            return [(event.type, cycle(event.cycle))]
        case events.ListUpdated():
            # The handles of a broken triple have left H, and with them the means to name them.
            return [*map(cycle, event.added), *(ends_of(*each.ends) for each in event.removed)]
    fields = attrs.asdict(event, recurse=False, filter=lambda field, _: field.name != "seq")
    return [(event.type, name, _unordered(value)) for name, value in fields.items()]


def _unordered(value: object) -> object:
    if isinstance(value, dict):
        return frozenset(value.items())
    return frozenset(Counter(value).items()) if isinstance(value, tuple) else value


def _changes(state: State, event: events.InequalityAdded) -> dict[Label, Exact]:
    """Against the latest inequality of its kind, whether or not it is written that way."""
    series = state.ledger.series.get(event.kind)
    old = series.coefficients if series else {}
    new = {**dict.fromkeys(old if event.base is None else (), ZERO), **event.coefficients}
    return {v: a for v, a in new.items() if a != old.get(v, ZERO)}


def _details(
    state: State, one: Event, other: Event
) -> list[tuple[str, tuple[Label, ...], str, str]]:
    if type(one) is not type(other):
        return []
    details: list[tuple[str, tuple[Label, ...], str, str]] = []
    for name in ("kind", "rhs", "y", "stopped_by", "kept", "support_type", "cost", "lower_bound"):
        if (a := getattr(one, name, None)) != (b := getattr(other, name, None)):
            details.append((name, (), str(a), str(b)))
    if (
        isinstance(one, events.InequalityAdded)
        and isinstance(other, events.InequalityAdded)
        and one.kind == other.kind
    ):
        series = state.ledger.series.get(one.kind)
        old, changes = (
            series.coefficients if series else {},
            (_changes(state, one), _changes(state, other)),
        )
        for v in {**changes[0], **changes[1]}:
            a, b = (each.get(v, old.get(v, ZERO)) for each in changes)
            details += [("coefficient", (v,), str(a), str(b))] if a != b else []
    return details


def _role(state: State, v: Label) -> str:
    if v in state.x:
        return "chosen" if state.kept.get(v, True) else "dropped"
    return "branch" if v in state.graph.branch else "internal" if v in state.graph else "shaved"

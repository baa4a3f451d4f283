"""Put a trace into a form that does not depend on how its writer chose to spell it.

The format allows several spellings of one run. A long list may be divided over several events or
given in another order, an inequality may be given in full or as changes, and a bond or a handle may
be named by any of its internal vertices. So we group the events into *steps*, and turn each event
into hashable *facts*. Two steps do the same thing if they have the same multiset of facts.
`difference.py` compares two runs in this way.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from itertools import groupby
from typing import assert_never

import attrs

from core import events
from core.events import Event, Exact, Label, Triple
from tracer.log.reader import Line
from tracer.state.fold import State
from tracer.state.graph import Ends, ends_of
from tracer.state.ledger import ZERO

NumberedEvent = tuple[int, Event]
"""An event after its position in the trace."""
Step = list[NumberedEvent]
"""Consecutive events that do one thing together. Their order and their number mean nothing."""

INPUT = "input"
"""What `step_key` returns for the events that declare vertices and edges."""


def steps_of(lines: Iterable[Line]) -> Iterator[Step]:
    """Yield the steps of a trace. A reduction or an update of L that lists nothing is left out."""
    numbered = enumerate(line.event for line in lines)
    effective = (entry for entry in numbered if step_key(entry) is not None)
    return (list(step) for _, step in groupby(effective, step_key))


def step_key(entry: NumberedEvent) -> Hashable | None:
    """Return a value that consecutive events of one step share, or None for an empty event."""
    seq, event = entry
    match event:
        case (
            events.VertexTight()
            | events.ReverseDelete()
            | events.SupportChosen()
            | events.InequalityAdded()
            | events.YRaised()
        ):
            return seq
        case events.ReductionApplied():
            return event.type if event.vertices else None
        case events.ListUpdated():
            return (event.type, event.pass_number) if event.added or event.removed else None
        case events.Collision() | events.InequalitiesReused():
            return event.type
        case events.VerticesDeclared() | events.EdgesDeclared():
            return INPUT
        case (
            events.CutAdded()
            | events.Branched()
            | events.LeafClosed()
            | events.PartOpened()
            | events.AnswerImproved()
            | events.BoundImproved()
            | events.RunStarted()
            | events.RunFinished()
        ):
            return seq
        case _:
            assert_never(event)


def facts_of(state: State, event: Event) -> list[object]:
    """Return what an event states, whatever its spelling. `state` is from just before its step."""
    match event:
        case events.VertexTight() | events.ReverseDelete() | events.YRaised():
            return _field_facts(event)
        case events.ReductionApplied():
            return [(event.kind, v) for v in event.vertices]
        case events.SupportChosen():
            pieces = [piece_fact(state, piece) for piece in event.pieces]
            return [(event.type, event.support_type, event.modified), *pieces]
        case events.InequalityAdded():
            changes = changed_coefficients(state, event)
            return [(event.kind, event.iteration, event.rhs), *changes.items()]
        case events.Collision():
            return [(event.type, cycle_fact(state, event.cycle))]
        case events.ListUpdated():
            # A handle of a removed triple has left the graph, so only the ends can be compared.
            removed = [ends_of(*triple.ends) for triple in event.removed]
            return [*(cycle_fact(state, triple) for triple in event.added), *removed]
        case events.InequalitiesReused():
            return list(event.prices)
        case events.LeafClosed():
            return [(event.type, event.lower_bound), *zip(event.cuts, event.ys, strict=False)]
        case events.RunStarted():
            # The options are compared separately.
            return [event.type]
        case (
            events.CutAdded()
            | events.Branched()
            | events.PartOpened()
            | events.AnswerImproved()
            | events.BoundImproved()
            | events.VerticesDeclared()
            | events.EdgesDeclared()
            | events.RunFinished()
        ):
            return _field_facts(event)
        case _:
            assert_never(event)


def latest_coefficients(state: State, event: events.InequalityAdded) -> dict[Label, Exact]:
    """Return the non-zero coefficients of the state's latest inequality of this event's kind."""
    series = state.ledger.series.get(event.kind)
    return series.coefficients if series else {}


def changed_coefficients(state: State, event: events.InequalityAdded) -> dict[Label, Exact]:
    """Return the coefficients that differ from those of the latest inequality of the same kind."""
    old = latest_coefficients(state, event)
    new = event.coefficients
    if event.base is None:
        new = {**dict.fromkeys(old, ZERO), **new}
    return {v: a for v, a in new.items() if a != old.get(v, ZERO)}


def piece_fact(state: State, piece: events.Piece) -> object:
    """Return a piece with each bond itself in place of the vertex that names it."""
    group_of = state.graph.group_of
    bonds = frozenset(group_of[v].bond if v in group_of else v for v in piece.via)
    return ends_of(*piece.ends), piece.edges, bonds


def cycle_fact(state: State, triple: Triple) -> object:
    """Return a triple with each handle itself in place of the vertex that names it."""
    group_of = state.graph.group_of
    top = group_of.get(triple.top, triple.top)
    bottom = None if triple.bottom is None else group_of.get(triple.bottom, triple.bottom)
    return ends_of(*triple.ends), top, bottom


def tolls_by_ends(cut: events.CutAdded) -> dict[Ends, Exact]:
    """Return the tolls of a cut, whichever end of an edge the trace lists each under."""
    return {ends_of(u, v): toll for u, row in cut.tolls.items() for v, toll in row.items()}


def _field_facts(event: Event) -> list[object]:
    """Return one fact for each field but `seq`, ignoring the order within the field."""
    fields = attrs.asdict(event, recurse=False, filter=lambda field, _: field.name != "seq")
    if isinstance(event, events.CutAdded):
        fields["tolls"] = tolls_by_ends(event)
    return [(event.type, name, _unordered(value)) for name, value in fields.items()]


def _unordered(value: object) -> object:
    if isinstance(value, dict):
        return frozenset(value.items())
    return frozenset(Counter(value).items()) if isinstance(value, tuple) else value

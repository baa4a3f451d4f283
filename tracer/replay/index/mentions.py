"""Which vertices an event names."""

from collections.abc import Collection, Iterable
from typing import cast

from core import events
from core.events import Event, Label, Triple


def mentioned(event: Event) -> Collection[Label]:
    """In the event's own order, and with its repeats."""
    match event:
        case events.ReductionApplied():
            return event.vertices
        case events.VertexTight() | events.ReverseDelete() | events.Branched():
            return (event.vertex,)
        case events.InequalityAdded() | events.CutAdded():
            return event.coefficients
        case events.SupportChosen():
            return [v for piece in event.pieces for v in (*piece.ends, *piece.via)]
        case events.Collision():
            return _of_triples([event.cycle])
        case events.ListUpdated():
            return _of_triples((*event.added, *event.removed))
        case events.VerticesDeclared():
            return cast("Collection[Label]", event.costs)
        case events.EdgesDeclared():
            return [v for edge in event.edges for v in edge]
        case events.PartOpened():
            return [v for node in event.nodes for v in node]
        case events.BoundImproved():
            return event.upper
        case events.RunFinished() | events.AnswerImproved():
            return event.hitting_set
    return ()


def _of_triples(triples: Iterable[Triple]) -> list[Label]:
    return [v for each in triples for v in (each.top, each.bottom, *each.ends) if v is not None]

"""List the vertices that an event names, so that events can be searched by vertex."""

from collections.abc import Collection, Iterable
from typing import assert_never, cast

from core import events
from core.events import Event, Label, Triple


def mentioned(event: Event) -> Collection[Label]:
    """Return the vertices that an event names, in the event's own order and with any repeats."""
    match event:
        case events.ReductionApplied():
            return event.vertices
        case events.VertexTight() | events.ReverseDelete() | events.Branched():
            return (event.vertex,)
        case events.InequalityAdded() | events.CutAdded():
            return event.coefficients
        case events.YRaised():
            return ()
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
        case events.LeafClosed() | events.InequalitiesReused() | events.RunStarted():
            return ()
        case _:
            assert_never(event)


def _of_triples(triples: Iterable[Triple]) -> list[Label]:
    return [v for each in triples for v in (each.top, each.bottom, *each.ends) if v is not None]

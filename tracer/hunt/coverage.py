"""Tells from a run's events which paths through the algorithms it took.

A hunt reports how often it reached each, under the heading "branches". A hunt that finds no
violation says nothing about a path that it never reached.
"""

from collections.abc import Iterable, Iterator
from typing import assert_never

from core import events
from core.events import Event, Exact, InequalityKind

CODE_PATHS = (
    *(f"reduction: {kind}" for kind in ("shave", "block_shave", "bond")),
    *(f"support: type {number}" for number in (1, 2, 3, 4)),
    "support: modified",
    *(f"inequality: {kind}" for kind in ("diamond", "blended", "sparsity")),
    *(f"inequality: {kind}, as changes" for kind in ("blended", "sparsity")),
    "inequality: blended, with a tie",
    *(
        f"raise: {kind}, {cause}"
        for kind in ("blended", "sparsity")
        for cause in ("tight", "collision", "both")
    ),
    "list: pass 1",
    "list: pass 2",
    "tight: at cost 0",
    "reverse delete: kept",
    "reverse delete: dropped",
)
"""The paths that a hunt reports. These names are keys of its JSON output."""

_TIED_COEFFICIENT = Exact(1, 2)
"""In a blended inequality, this marks the two handles of a cycle that are tied."""


def code_paths(run: Iterable[Event]) -> Iterator[str]:
    """Yield the name of a path each time that the run takes it."""
    latest_kind: InequalityKind | None = None
    for event in run:
        match event:
            case events.ReductionApplied():
                yield f"reduction: {event.kind}"
            case events.SupportChosen():
                yield f"support: type {event.support_type}"
                if event.modified:
                    yield "support: modified"
            case events.InequalityAdded():
                latest_kind = event.kind
                yield f"inequality: {event.kind}"
                if event.base is not None and event.kind != "diamond":
                    yield f"inequality: {event.kind}, as changes"
                if event.kind == "blended" and _TIED_COEFFICIENT in event.coefficients.values():
                    yield "inequality: blended, with a tie"
            case events.YRaised():
                if latest_kind != "diamond":
                    yield f"raise: {latest_kind}, {event.stopped_by}"
            case events.ListUpdated():
                yield f"list: pass {event.pass_number}"
            case events.VertexTight():
                if latest_kind is None:
                    yield "tight: at cost 0"
            case events.ReverseDelete():
                yield "reverse delete: kept" if event.kept else "reverse delete: dropped"
            case (
                events.RunStarted()
                | events.VerticesDeclared()
                | events.EdgesDeclared()
                | events.Collision()
                | events.AnswerImproved()
                | events.CutAdded()
                | events.InequalitiesReused()
                | events.PartOpened()
                | events.Branched()
                | events.LeafClosed()
                | events.BoundImproved()
                | events.RunFinished()
            ):
                pass
            case _:
                assert_never(event)

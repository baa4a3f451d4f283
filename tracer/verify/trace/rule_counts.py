"""Counts the *cases* of each rule: the events, vertices, triples or pieces that it had to check.

The counts let a report tell a rule that passed from one that was never used. No verdict depends on
them. This module counts what an event shows by itself. Cases that depend on the state of the run
are counted where they are checked.
"""

from collections import Counter
from typing import assert_never

from core import events
from core.events import Event


def count_cases(cases: Counter[str], event: Event) -> None:
    """Add the cases that this event gives to each rule."""
    cases["event-order"] += 1
    match event:
        case events.ReductionApplied():
            cases["reduction"] += len(event.vertices)
        case events.VertexTight():
            cases["tight"] += 1
        case events.ReverseDelete():
            cases["reverse-order"] += 1
        case events.InequalityAdded():
            cases["algorithm"] += 1
            cases["inequality"] += 1
            if event.kind == "sparsity":
                cases["sparsity-premise"] += 1
        case events.YRaised():
            cases["dual-feasible"] += 1
            cases["raise-stop"] += 1
        case events.SupportChosen():
            cases["support"] += 1
        case events.ListUpdated() | events.Collision() | events.InequalitiesReused():
            pass
        case events.CutAdded():
            cases["cut"] += 1
        case events.Branched() | events.LeafClosed():
            cases["tree"] += 1
        case events.PartOpened():
            cases["part"] += 1
        case events.AnswerImproved():
            cases["improved-answer"] += 1
        case events.BoundImproved():
            cases["improved-bound"] += 1
        case events.VerticesDeclared():
            cases["input-graph"] += len(event.costs)
        case events.EdgesDeclared():
            cases["input-graph"] += len(event.edges)
        case events.RunStarted():
            cases["algorithm"] += 1
            cases["input-graph"] += 1
        case events.RunFinished():
            cases["totals"] += 1
        case _:
            assert_never(event)

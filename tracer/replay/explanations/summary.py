"""Describe an event in one short line, for lists of events. This needs no state of the run."""

from typing import assert_never

from core import events
from core.events import Event, ReductionKind, StopCause, Triple
from tracer.log.text import count
from tracer.replay.explanations.marks import name, names
from tracer.replay.figures import down, up

SHAPES = {1: "diamond", 2: "necklace", 3: "bundle", 4: "K4"}
"""A name for each of the four types of support graph (Lemma 5.1 of the paper)."""


def summary(event: Event, most: int = 6) -> str:
    """Return one line about an event, which names at most `most` vertices or triples."""
    match event:
        case events.RunStarted():
            vertices = count(event.vertices, "vertex", "vertices")
            return f"{event.algorithm}: {vertices}, {count(event.edges, 'edge')}"
        case events.VerticesDeclared():
            return f"declare {count(len(event.costs), 'vertex', 'vertices')}"
        case events.EdgesDeclared():
            return f"declare {count(len(event.edges), 'edge')}"
        case events.ReductionApplied():
            return f"{_reduction(event.kind)} {names(event.vertices, most)}"
        case events.SupportChosen():
            ends = dict.fromkeys(v for piece in event.pieces for v in piece.ends)
            modified = ", modified" if event.modified else ""
            return f"support: {SHAPES[event.support_type]} on {names(ends, most)}{modified}"
        case events.InequalityAdded():
            terms = count(len(event.coefficients), "term" if event.base is None else "change")
            return f"{event.kind} #{event.iteration}: {terms}, ≥ {down(event.rhs)}"
        case events.YRaised():
            return f"y = {down(event.y)}, until {_stop_cause(event.stopped_by)}"
        case events.Collision():
            return f"collision of {triple_text(event.cycle)}"
        case events.ListUpdated():
            verb, triples = ("gains", event.added) if event.added else ("loses", event.removed)
            more = f" and {len(triples) - most:,} more" if len(triples) > most else ""
            return f"L {verb} {', '.join(map(triple_text, triples[:most])) or 'nothing'}{more}"
        case events.VertexTight():
            return f"{name(event.vertex)} joins X"
        case events.ReverseDelete():
            return f"{name(event.vertex)} is {'in' if event.kept else 'out of'} the answer"
        case events.AnswerImproved():
            return f"cheaper answer: cost {up(event.cost)}"
        case events.CutAdded():
            return f"{event.kind} cut on {names(event.coefficients, most)}"
        case events.InequalitiesReused():
            return f"reuse {count(len(event.prices), 'inequality', 'inequalities')}"
        case events.PartOpened():
            return f"part of {count(len(event.nodes), 'node')}"
        case events.Branched():
            return f"branch on {name(event.vertex)}"
        case events.LeafClosed():
            return f"leaf with the bound {down(event.lower_bound)}"
        case events.BoundImproved():
            return f"higher bound: {down(event.lower_bound)}"
        case events.RunFinished():
            return f"done: cost {up(event.cost)}, bound {down(event.lower_bound)}"
        case _:
            assert_never(event)


def triple_text(triple: Triple) -> str:
    """Return "top|bottom", with a vertex of each handle, or "-" for a single edge."""
    return f"{name(triple.top)}|{'-' if triple.bottom is None else name(triple.bottom)}"


def _reduction(kind: ReductionKind) -> str:
    match kind:
        case "shave":
            return "shave"
        case "block_shave":
            return "shave by blocks"
        case "bond":
            return "splice"
        case "afresh":
            return "reduce afresh to"
        case _:
            assert_never(kind)


def _stop_cause(cause: StopCause) -> str:
    match cause:
        case "tight" | "collision":
            return cause
        case "both":
            return "tight and collision"
        case _:
            assert_never(cause)

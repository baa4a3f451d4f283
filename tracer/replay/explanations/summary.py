"""An event in one line, from the event alone."""

from core import events
from core.events import Event, Triple
from tracer.log.numbers import brief
from tracer.log.text import count
from tracer.replay.explanations.marks import name, names

SHAPES = {1: "diamond", 2: "necklace", 3: "bundle", 4: "K4"}
_REDUCTIONS = {"shave": "shave", "block_shave": "shave by blocks", "bond": "splice"}
_STOPS = {"tight": "tight", "collision": "collision", "both": "tight and collision"}


def summary(event: Event, most: int = 6) -> str:
    """Names up to `most` vertices or triples."""
    match event:
        case events.RunStarted():
            vertices = count(event.vertices, "vertex", "vertices")
            return f"{event.algorithm}: {vertices}, {count(event.edges, 'edge')}"
        case events.VerticesDeclared():
            return f"declare {count(len(event.costs), 'vertex', 'vertices')}"
        case events.EdgesDeclared():
            return f"declare {count(len(event.edges), 'edge')}"
        case events.ReductionApplied(kind="afresh"):
            return f"reduce afresh to {names(event.vertices, most)}"
        case events.ReductionApplied():
            return f"{_REDUCTIONS[event.kind]} {names(event.vertices, most)}"
        case events.SupportChosen():
            ends = dict.fromkeys(v for piece in event.pieces for v in piece.ends)
            modified = ", modified" if event.modified else ""
            return f"support: {SHAPES[event.support_type]} on {names(ends, most)}{modified}"
        case events.InequalityAdded():
            terms = count(len(event.coefficients), "term" if event.base is None else "change")
            return f"{event.kind} #{event.iteration}: {terms}, ≥ {brief(event.rhs)}"
        case events.YRaised():
            return f"y = {brief(event.y)}, until {_STOPS[event.stopped_by]}"
        case events.Collision():
            return f"collision of {handles(event.cycle)}"
        case events.ListUpdated():
            verb, triples = ("gains", event.added) if event.added else ("loses", event.removed)
            more = f" and {len(triples) - most:,} more" if len(triples) > most else ""
            return f"L {verb} {', '.join(map(handles, triples[:most])) or 'nothing'}{more}"
        case events.VertexTight():
            return f"{name(event.vertex)} joins X"
        case events.ReverseDelete():
            return f"{'keep' if event.kept else 'drop'} {name(event.vertex)}"
        case events.AnswerImproved():
            return f"cheaper answer: cost {brief(event.cost)}"
        case events.CutAdded():
            return f"{event.kind} row on {names(event.coefficients, most)}"
        case events.InequalitiesReused():
            return f"reuse {count(len(event.prices), 'inequality', 'inequalities')}"
        case events.PartOpened():
            return f"part of {count(len(event.nodes), 'node')}"
        case events.Branched():
            return f"split on {name(event.vertex)}"
        case events.LeafClosed():
            return f"case bounded by {brief(event.lower_bound)}"
        case events.BoundImproved():
            return f"higher bound: {brief(event.lower_bound)}"
        case events.RunFinished():
            return f"done: cost {brief(event.cost)}, bound {brief(event.lower_bound)}"
    return event.type


def handles(triple: Triple) -> str:
    return f"{name(triple.top)}|{'-' if triple.bottom is None else name(triple.bottom)}"

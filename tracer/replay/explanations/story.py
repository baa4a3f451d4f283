"""Explain an event in a paragraph, with its own numbers, to someone who has not read the paper.

The main loop is that of the paper's Algorithms 1 to 3. X is the set that the run builds, H is the
graph without X after shaving, and L is the list of cycles whose top and bottom handles are fixed.
"""

from bisect import bisect_right
from itertools import islice
from typing import assert_never

from core import events
from core.events import Exact, Label, SupportType
from tracer.log.numbers import decimal
from tracer.log.text import count
from tracer.replay.explanations.improvement import improvement_story
from tracer.replay.explanations.marks import name, names
from tracer.replay.explanations.optimality import OPTIMAL
from tracer.replay.explanations.summary import triple_text
from tracer.replay.figures import down, up
from tracer.replay.queries.support import top_handle
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.state.diamonds import Diamond
from tracer.verify.ratio_bounds import ratio_bound

# How many items a sentence lists before it abbreviates.
_MAX_COSTS_SHOWN = 3
_MAX_TERMS_SHOWN = 9
_MAX_TRIPLES_SHOWN = 4
_MAX_WITNESS_NAMES = 8
_MAX_ANSWER_NAMES = 100

_MAX_TERMS_SCANNED = 1000
"""A larger inequality is not searched for the coefficient 1/2, which shows a tied cycle."""
_MAX_RESIDUALS_COMPUTED = 7
"""Of the vertices that join X in one iteration, only this many are confirmed to be tight."""


def story(replay: Replay, seq: int, witness: Diamond | None = None) -> str:
    """Return a paragraph on what an event claims. Whether that is right is for the checker to say.

    For a vertex that reverse delete visits, `witness` is a diamond that no other vertex of X hits.
    """
    event, state = replay.recorded(seq), replay.state_at(seq)
    match event:
        case events.RunStarted():
            return _start(event)
        case events.VerticesDeclared():
            return _vertices(event)
        case events.EdgesDeclared():
            return _edges(event)
        case events.ReductionApplied():
            return _reduction(event, state)
        case events.SupportChosen():
            return _support(event, state)
        case events.InequalityAdded():
            size = replay.history.payments.sizes[state.inequality_count - 1]
            return _inequality(event, size, replay.recorded(seq - 1))
        case events.YRaised():
            return _raise(event, replay, state)
        case events.Collision():
            return _collision(event, replay, state)
        case events.ListUpdated():
            return _list(event)
        case events.VertexTight():
            return _tight(event.vertex, replay, state)
        case events.ReverseDelete():
            return _decision(event, state, witness)
        case (
            events.AnswerImproved()
            | events.CutAdded()
            | events.InequalitiesReused()
            | events.PartOpened()
            | events.Branched()
            | events.LeafClosed()
            | events.BoundImproved()
        ):
            return improvement_story(replay, seq, event)
        case events.RunFinished():
            return _finish(event)
        case _:
            assert_never(event)


def _start(event: events.RunStarted) -> str:
    return (
        "The goal is to remove a cheap set X of vertices so that no two cycles share an edge. Two "
        f"that do form a diamond. On these {count(event.vertices, 'vertex', 'vertices')}, the "
        f"algorithm {event.algorithm} also builds a lower bound on the optimum, and X will cost at "
        f"most {ratio_bound(event.algorithm, 'blended', event.vertices)} times that."
    )


def _vertices(event: events.VerticesDeclared) -> str:
    first = islice(event.costs.items(), _MAX_COSTS_SHOWN)
    shown = ", ".join(f"{name(v)} costs {up(cost)}" for v, cost in first)
    if len(event.costs) > _MAX_COSTS_SHOWN:
        shown += " and so on"
    return (
        f"The trace declares {count(len(event.costs), 'vertex', 'vertices')}: {shown}. A vertex is "
        "removed only once its cost is paid off. What it still has to pay is its residual cost."
    )


def _edges(event: events.EdgesDeclared) -> str:
    return (
        f"The trace declares {count(len(event.edges), 'edge')}. The algorithm works on H, "
        "as much of the graph as may still hold a diamond. At first that is all of it."
    )


def _reduction(event: events.ReductionApplied, state: Snapshot) -> str:
    vertices = names(event.vertices)
    single = len(event.vertices) == 1
    each = "it" if single else "each in turn"
    match event.kind:
        case "bond":
            they_vanish = "it vanishes" if single else "they vanish"
            return (
                f"Splice {vertices}: {each} has just two neighbours, so it only carries a path "
                f"onward, and {they_vanish} into a bond: a chain that counts as one edge, or as "
                "two if it holds a cycle. What is left of the graph is called reduced."
            )
        case "shave":
            return _shaving(vertices, f"{each} has at most one neighbour left")
        case "block_shave":
            them = "it" if single else "them"
            return _shaving(vertices, f"no two cycles that share an edge pass through {them}")
        case "afresh":
            return (
                f"Iteration {state.iteration} starts afresh from the graph without X. What lies in "
                "no diamond is shaved off, and the rest is H. Its branch vertices are "
                f"{vertices}. Every other vertex of H only carries a path onward, and vanishes "
                "into a bond: a chain that counts as one edge of the reduced graph, or as two if "
                "it holds a cycle."
            )
        case _:
            assert_never(event.kind)


def _shaving(vertices: str, why: str) -> str:
    return (
        f"Shave {vertices}: {why}, so no diamond can use it. A shaved vertex is out of the "
        "answer. It leaves H, which is what is left to work on, with the chains that end at it."
    )


def _support(event: events.SupportChosen, state: Snapshot) -> str:
    ends = dict.fromkeys(v for piece in event.pieces for v in piece.ends)
    bonds = sum(len(piece.via) for piece in event.pieces)
    through = f" and {count(bonds, 'chain')} between them" if bonds else ""
    modified = (
        " It was modified to agree with L, the list of earlier cycles." if event.modified else ""
    )
    return (
        f"Iteration {state.iteration} picks its support, the subgraph to work on: {names(ends)}"
        f"{through}. It is {_shape(event.support_type)}. Some vertex of it is in every "
        f"answer.{modified}"
    )


def _shape(support_type: SupportType) -> str:
    """Describe one of the four types of support graph (Lemma 5.1 of the paper)."""
    match support_type:
        case 1:
            return "a diamond: two cycles that share a path"
        case 2:
            return "a necklace: a ring with a cycle in it, so it holds a diamond"
        case 3:
            return "a bundle of four or more parallel edges, any three of which are a diamond"
        case 4:
            return "a K4: four vertices that are all adjacent, which is full of diamonds"
        case _:
            assert_never(support_type)


def _inequality(event: events.InequalityAdded, size: int, previous: events.Event) -> str:
    """Explain an inequality that has `size` non-zero coefficients, and follows `previous`."""
    if event.kind == "sparsity":
        return _sparsity_inequality(event, size)
    if event.base is not None or size > _MAX_TERMS_SHOWN:
        left_side = f"the sum over {count(size, 'vertex', 'vertices')}"
    else:
        left_side = " + ".join(_term(v, a) for v, a in event.coefficients.items() if a) or "0"
    text = (
        "Count a vertex as 1 if it is in the answer, and 0 if out. Every answer satisfies "
        f"{left_side} ≥ {down(event.rhs)}, since it has to break the diamonds here."
    )
    if not isinstance(previous, events.SupportChosen) or previous.support_type != 2:
        return text
    text += (
        " One cycle, called special, counts on both sides. Any other counts on its costlier side"
    )
    if size <= _MAX_TERMS_SCANNED and Exact(1, 2) in event.coefficients.values():
        text += ", or half on each if they are equally cheap (tied)"
    return f"{text}."


def _term(v: Label, coefficient: Exact) -> str:
    return name(v) if coefficient == 1 else f"{up(coefficient)}·{name(v)}"


def _sparsity_inequality(event: events.InequalityAdded, size: int) -> str:
    text = (
        "What is left has no small diamond, but far more edges than a graph without diamonds can "
        f"have. So {size:,} of its vertices enter a sparsity inequality: the coefficients of those "
        f"in the answer must sum to at least {down(event.rhs)}."
    )
    if event.base is not None:
        text += f" {count(len(event.coefficients), 'coefficient')} changed."
    return text


def _raise(event: events.YRaised, replay: Replay, state: Snapshot) -> str:
    inequality = state.recorded_inequality
    if inequality is None:
        return f"y rises to {down(event.y)}, though there is no inequality yet."
    cause = _why_the_rise_stops(event, _becoming_tight(replay, state))
    return (
        f"The inequality's dual value y rises to {down(event.y)}. Each vertex in it pays its "
        f"coefficient times y, and the lower bound gains {down(inequality.rhs)} times y, to reach "
        f"{down(state.lower_bound)}. The rise stops because {cause}."
    )


def _becoming_tight(replay: Replay, state: Snapshot) -> list[Label]:
    """Return the vertices that join X in the rest of this iteration, if they are tight now."""
    history = replay.history
    last_event = history.span(state.iteration).stop - 1
    end = bisect_right(history.x, last_event, key=history.joined.__getitem__)
    joining = history.x[state.insertion_count : end]
    confirmed = [v for v in joining[:_MAX_RESIDUALS_COMPUTED] if not state.residual(v)]
    return confirmed + joining[_MAX_RESIDUALS_COMPUTED:]


def _why_the_rise_stops(event: events.YRaised, tight: list[Label]) -> str:
    who = names(tight) if tight else "a vertex"
    have = "have" if len(tight) > 1 else "has"
    paid = f"{who} {have} paid in full" if event.y else f"{who} {have} nothing to pay"
    collided = "the two sides of a cycle have become equally cheap"
    match event.stopped_by:
        case "tight":
            return paid
        case "collision":
            return collided
        case "both":
            return f"{paid} and {collided}"
        case _:
            assert_never(event.stopped_by)


def _collision(event: events.Collision, replay: Replay, state: Snapshot) -> str:
    cycle = event.cycle
    bottom = "a plain edge" if cycle.bottom is None else name(cycle.bottom)
    # L knows the cheapest vertex of a top handle. For a cycle not in L, the handle is searched.
    entry = next((each for each in state.list_entries() if each.triple.top == cycle.top), None)
    candidates = top_handle(replay, state, cycle) if entry is None else [entry.top]
    residual = min(map(state.residual, candidates))
    return (
        f"A collision in the cycle between {names(cycle.ends)}. Its costlier side, through "
        f"{bottom}, has paid its way down to the cheaper one, through {name(cycle.top)}, which has "
        f"{up(residual)} left. The cycle is now tied: from here on both sides pay alike."
    )


def _list(event: events.ListUpdated) -> str:
    triples = event.added or event.removed
    shown = ", ".join(map(triple_text, triples[:_MAX_TRIPLES_SHOWN]))
    if len(triples) > _MAX_TRIPLES_SHOWN:
        shown += " and more"
    if event.added:
        return (
            f"The list L remembers {count(len(triples), 'cycle')} as top|bottom: {shown}. The top "
            "is the cheaper side, or handle. L fixes these roles, so that later "
            "inequalities and the order of X agree with this one."
        )
    return (
        f"The list L forgets {count(len(triples), 'cycle')} ({shown or 'none'}). A cycle is "
        "forgotten once one of its sides has left H."
    )


def _tight(v: Label, replay: Replay, state: Snapshot) -> str:
    cost, residual = replay.history.state.costs[v], state.residual(v)
    if residual:
        why = f"joins X with a residual of {up(residual)} of its cost of {up(cost)}"
    elif cost:
        why = f"has paid its whole cost of {up(cost)}: it is tight, and joins X"
    else:
        why = "costs nothing, so it is tight from the start and joins X"
    return (
        f"{name(v)} {why}. That breaks every diamond through it. X now has "
        f"{count(state.insertion_count, 'vertex', 'vertices')} and costs {up(state.cost)}."
    )


def _decision(event: events.ReverseDelete, state: Snapshot, witness: Diamond | None) -> str:
    opening = f"Reverse delete goes back through X and asks whether {name(event.vertex)} is needed."
    if not event.kept:
        return (
            f"{opening} No: the rest of X hits every diamond, so it is out of the answer. "
            f"The cost falls to {up(state.cost)}."
        )
    diamond = "a diamond"
    if witness:
        diamond = f"the diamond on {names(witness.vertices, _MAX_WITNESS_NAMES)}"
    return f"{opening} Yes: no other vertex of X hits {diamond}, so it is in the answer."


def _finish(event: events.RunFinished) -> str:
    if not event.hitting_set:
        return "The answer is to remove nothing, at cost 0: the graph has no diamond."
    if event.cost == event.lower_bound:
        quality = f"it is {OPTIMAL}"
    elif event.lower_bound > 0:
        ratio = decimal(event.cost / event.lower_bound, rounding="up")
        quality = f"it is within {ratio} times the optimum"
    else:
        quality = "its ratio to the optimum is unknown"
    answer = names(event.hitting_set, _MAX_ANSWER_NAMES)
    return (
        f"The answer costs {up(event.cost)}, and no answer costs less than the lower bound "
        f"{down(event.lower_bound)}, so {quality}. Remove {answer}. In what remains, no two "
        "cycles share an edge."
    )

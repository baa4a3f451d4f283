"""An event explained to someone who has not read the paper, with its own numbers."""

from bisect import bisect_right
from itertools import islice

from core import events
from core.events import Exact, Label
from tracer.log.numbers import brief, decimal
from tracer.log.text import count
from tracer.replay.explanations.improvement import improvement_story
from tracer.replay.explanations.marks import name, names
from tracer.replay.explanations.optimality import OPTIMAL
from tracer.replay.explanations.summary import handles, summary
from tracer.replay.queries.support import top_handle
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.state.diamonds import Diamond
from tracer.verify.ratio_bounds import ratio_bound

_SUPPORTS = {
    1: "a diamond: two cycles that share a path",
    2: "a necklace: a ring with a cycle in it, so it holds a diamond",
    3: "a bundle of four or more parallel edges, any three of which are a diamond",
    4: "a K4, which is full of diamonds",
}


def story(replay: Replay, seq: int, witness: Diamond | None = None) -> str:
    """It tells what the trace claims. Whether that is right is for the checker to say."""
    event, state = replay.recorded(seq), replay.state_at(seq)
    match event:
        case events.RunStarted():
            return _start(event)
        case events.VerticesDeclared():
            costs = list(event.costs.items())[:3]
            first = ", ".join(f"{name(v)} costs {brief(cost)}" for v, cost in costs)
            return (
                f"The trace declares {count(len(event.costs), 'vertex', 'vertices')}: {first}"
                f"{' and so on' if len(event.costs) > 3 else ''}. A vertex is removed only once "
                "its cost is paid off. What it still has to pay is its residual."
            )
        case events.EdgesDeclared():
            return (
                f"The trace declares {count(len(event.edges), 'edge')}. The algorithm works on H, "
                "the part of the graph that may still hold a diamond. At first that is all of it."
            )
        case events.ReductionApplied(kind="afresh"):
            return _afresh(event, state)
        case events.ReductionApplied():
            return _reduction(event)
        case events.SupportChosen():
            return _support(event, state)
        case events.InequalityAdded():
            return _inequality(event, replay.history.payments.sizes[state.inequalities - 1])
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
        case _ if isinstance(event, events.ImprovementEvent):
            return improvement_story(replay, seq, event)
        case events.RunFinished():
            return _finish(event)
    return summary(event)


def _start(event: events.RunStarted) -> str:
    return (
        "The goal is to remove a cheap set X of vertices so that no two cycles share an edge. Two "
        f"that do form a diamond. On these {count(event.vertices, 'vertex', 'vertices')}, the "
        f"algorithm {event.algorithm} also builds a lower bound on the optimum, and X will cost at "
        f"most {ratio_bound(event.algorithm, 'blended', event.vertices)} times that."
    )


def _afresh(event: events.ReductionApplied, state: Snapshot) -> str:
    return (
        f"Iteration {state.iteration} starts afresh from the graph without X. What lies in no "
        f"diamond is shaved off, and the rest is H. Its branch vertices are {names(event.vertices)}"
        ". Every other vertex of H only carries a path onward, and vanishes into a bond: a chain "
        "that counts as one edge of the reduced graph, or as two if it holds a cycle."
    )


def _reduction(event: events.ReductionApplied) -> str:
    who, one = names(event.vertices), len(event.vertices) == 1
    it, each = ("it", "it") if one else ("they", "each in turn")
    if event.kind == "bond":
        return (
            f"Splice {who}: {each} has just two neighbours, so it only carries a path onward. In "
            f"the reduced graph {it} vanish{'es' * one} into a bond, a chain that counts as one "
            "edge, or as two if it holds a cycle."
        )
    why = (
        f"{each} has at most one neighbour left in the reduced graph"
        if event.kind == "shave"
        else f"no block with more edges than vertices holds {'it' if one else 'them'}"
    )
    return (
        f"Shave {who}: {why}, so no diamond can use it. A shaved vertex leaves H with its bonds, "
        "stays in the graph, and costs nothing."
    )


def _support(event: events.SupportChosen, state: Snapshot) -> str:
    ends = dict.fromkeys(v for piece in event.pieces for v in piece.ends)
    bonds = sum(len(piece.via) for piece in event.pieces)
    through = f" and {count(bonds, 'bond')}" if bonds else ""
    modified = " It was modified to agree with L." if event.modified else ""
    return (
        f"Iteration {state.iteration} picks its support, on {names(ends)}{through}. It is "
        f"{_SUPPORTS[event.support_type]}. Every answer must remove some vertex of it.{modified}"
    )


def _inequality(event: events.InequalityAdded, size: int) -> str:
    if event.kind == "sparsity":
        changed = f" {count(len(event.coefficients), 'coefficient')} changed."
        return (
            "H has no small diamond, but far more edges than a graph without diamonds can have. So "
            f"all its {size:,} counted vertices enter a sparsity inequality: the coefficients of "
            f"those removed must sum to at least {brief(event.rhs)}."
            f"{'' if event.base is None else changed}"
        )
    if event.base is not None or size > 9:
        row = f"the sum over {count(size, 'vertex', 'vertices')}"
    else:
        terms = ((v, a) for v, a in event.coefficients.items() if a)
        row = " + ".join(f"{'' if a == 1 else brief(a) + '·'}{name(v)}" for v, a in terms) or "0"
    halves = size <= 1000 and Exact(1, 2) in event.coefficients.values()
    tied = " The two sides of a tied cycle count half each." if halves else ""
    return (
        f"Count a vertex as 1 if it is removed, and 0 if not. Then every answer satisfies {row} "
        f"≥ {brief(event.rhs)}, since it has to break the diamonds of the support.{tied}"
    )


def _raise(event: events.YRaised, replay: Replay, state: Snapshot) -> str:
    if (inequality := state.recorded_inequality) is None:
        return f"y rises to {brief(event.y)}, though there is no inequality yet."
    index, end = replay.history, replay.history.span(state.iteration).stop
    tight = index.x[state.insertions : bisect_right(index.x, end - 1, key=index.joined.__getitem__)]
    tight = [v for v in tight[:7] if not state.residual(v)] + tight[7:]
    who = names(tight) if tight else "a vertex"
    paid = f"{who} {'have' if len(tight) > 1 else 'has'} "
    paid += "paid in full" if event.y else "nothing to pay"
    collided = "the two sides of a cycle have become equally cheap"
    cause = {"tight": paid, "collision": collided, "both": f"{paid} and {collided}"}
    return (
        f"The inequality's price y rises to {brief(event.y)}. Each vertex in it pays its "
        f"coefficient times y, and the lower bound gains {brief(inequality.rhs)} times y, to reach "
        f"{brief(state.lower_bound)}. The rise stops because {cause[event.stopped_by]}."
    )


def _collision(event: events.Collision, replay: Replay, state: Snapshot) -> str:
    cycle = event.cycle
    bottom = "a plain edge" if cycle.bottom is None else name(cycle.bottom)
    listed = (each for each in state.listings() if each.triple.top == cycle.top)
    top = [each.top for each in islice(listed, 1)] or top_handle(replay, state, cycle)
    return (
        f"A collision in the cycle between {names(cycle.ends)}. Its dearer side, through {bottom}, "
        f"has paid its way down to the cheaper one, through {name(cycle.top)}, which has "
        f"{brief(min(map(state.residual, top)))} left. The cycle is now tied: from here on both "
        "sides pay alike."
    )


def _list(event: events.ListUpdated) -> str:
    triples = event.added or event.removed
    shown = ", ".join(map(handles, triples[:4])) + (" and more" if len(triples) > 4 else "")
    if event.added:
        return (
            f"The list L remembers {count(len(triples), 'cycle')} as top|bottom: {shown}. The top "
            "is the cheaper side, or handle. L keeps these roles fixed, so that later "
            "inequalities and the order of X agree with this one."
        )
    return (
        f"The list L forgets {count(len(triples), 'cycle')} ({shown or 'none'}). A cycle is "
        "forgotten once one of its sides has left H."
    )


def _tight(v: Label, replay: Replay, state: Snapshot) -> str:
    cost, left = replay.history.state.costs[v], state.residual(v)
    why = f"has paid its whole cost of {brief(cost)}: it is tight, and joins X"
    if left:
        why = f"joins X with a residual of {brief(left)} of its cost of {brief(cost)}"
    elif not cost:
        why = "costs nothing, so it is tight from the start and joins X"
    return (
        f"{name(v)} {why}. That breaks every diamond through it. X now has "
        f"{count(state.insertions, 'vertex', 'vertices')} and costs {brief(state.cost)}."
    )


def _decision(event: events.ReverseDelete, state: Snapshot, witness: Diamond | None) -> str:
    opening = f"Reverse delete goes back through X and asks whether {name(event.vertex)} is needed."
    if not event.kept:
        return (
            f"{opening} No: the rest of X hits every diamond, so it is put back into the graph. "
            f"The cost falls to {brief(state.cost)}."
        )
    which = f"the diamond on {names(witness.vertices, 8)}" if witness else "a diamond"
    return f"{opening} Yes: no other vertex of X hits {which}, so it stays."


def _finish(event: events.RunFinished) -> str:
    if not event.hitting_set:
        return "The answer is to remove nothing, at cost 0: the graph has no diamond."
    quality = f"it is {OPTIMAL}"
    if event.cost != event.lower_bound:
        ratio = (
            decimal(event.cost / event.lower_bound) if event.lower_bound > 0 else "unboundedly many"
        )
        quality = f"it is within {ratio} times the optimum"
    return (
        f"The answer costs {brief(event.cost)}, and no answer costs less than the lower bound "
        f"{brief(event.lower_bound)}, so {quality}. Remove {names(event.hitting_set, 100)}. In "
        "what remains, no two cycles share an edge."
    )

"""The whole state after the last event of a replay."""

import orjson

from tracer.log import text
from tracer.log.numbers import brief, exact_text
from tracer.replay.explanations.story import story
from tracer.replay.queries.witness import witness_at
from tracer.replay.replay import Replay
from tui.cli.explanations.tables import listing, paragraph

_OUTCOMES = {None: "", True: "kept", False: "dropped"}


def as_lines(replay: Replay, most: int | None) -> list[str]:
    state, index = replay.state_at(-1), replay.history
    iteration = index.iteration_at(state.seq)
    lines = [
        f"seq {state.seq}, {replay.recorded(-1).type}{f', iteration {iteration}' * bool(iteration)}"
    ]
    lines += paragraph(story(replay, state.seq, witness_at(replay, state.seq)))
    lines += ["", f"cost {brief(state.cost)}, lower bound {brief(state.lower_bound)}"]
    row = state.coefficients if iteration and state.inequalities >= iteration else {}
    if row and (event := state.recorded_inequality) is not None:
        y = "not raised yet" if state.y is None else f"= {brief(state.y)}"
        lines.append(
            f"{event.kind} inequality {event.iteration}: right-hand side {brief(event.rhs)}, y {y}"
        )
    vertices = list(dict.fromkeys([*row, *state.vertices]))
    rows = (
        (
            text.label(v),
            state.role(v),
            brief(index.state.costs[v]),
            brief(state.residual(v)),
            brief(row[v]) if v in row else "",
        )
        for v in vertices
    )
    lines += listing(
        ("vertex", "role", "cost", "residual", "coefficient"), rows, len(vertices), most
    )
    chosen = (
        (place, text.label(v), _OUTCOMES[state.kept(v)])
        for place, v in enumerate(state.inserted, 1)
    )
    lines += listing(("X", "vertex", "reverse delete"), chosen, state.insertions, most)
    triples = (
        (
            text.labels(each.triple.ends),
            text.label(each.triple.top),
            "" if each.triple.bottom is None else text.label(each.triple.bottom),
            brief(state.residual(each.top)),
            "" if each.bottom is None else brief(state.residual(each.bottom)),
        )
        for each in state.listings()
    )
    return lines + listing(
        ("L: ends", "top", "bottom", "t(C)", "b(C)"), triples, state.listed, most
    )


def as_json(replay: Replay) -> dict[str, object]:
    state, costs = replay.state_at(-1), replay.history.state.costs
    event = state.recorded_inequality
    return {
        "seq": state.seq,
        "event": orjson.Fragment(replay.text(state.seq)),
        "iteration": replay.history.iteration_at(state.seq),
        "cost": exact_text(state.cost),
        "lower_bound": exact_text(state.lower_bound),
        "hitting_set": state.hitting_set,
        "x": [{"vertex": v, "kept": state.kept(v)} for v in state.inserted],
        "inequality": event
        and {
            "iteration": event.iteration,
            "kind": event.kind,
            "rhs": str(event.rhs),
            "y": None if state.y is None else exact_text(state.y),
            "coefficients": {v: exact_text(a) for v, a in state.coefficients.items()},
        },
        "triples": [
            {
                "ends": each.triple.ends,
                "top": each.triple.top,
                "bottom": each.triple.bottom,
                "t": exact_text(state.residual(each.top)),
                "b": None if each.bottom is None else exact_text(state.residual(each.bottom)),
            }
            for each in state.listings()
        ],
        "vertices": {
            v: {
                "role": state.role(v),
                "cost": str(costs[v]),
                "residual": exact_text(state.residual(v)),
                "reduced_neighbours": state.reduced_neighbours(v),
            }
            for v in state.vertices
        },
    }

"""Explains the state of a run after the last event that was read.

As in the paper, X is the set of chosen vertices, and L is the list of triples (Section 5.2.2): each
is a cycle C with a top and a bottom handle, whose least residual costs are t(C) and b(C).
"""

from collections.abc import Mapping
from fractions import Fraction

import orjson

from core.events import Label
from tracer.log import text
from tracer.log.numbers import brief, exact_text
from tracer.replay.explanations.story import story
from tracer.replay.queries.witness import witness_at
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tui.cli.explanations.tables import paragraph, truncated_listing

_DECISIONS = {None: "", True: "kept", False: "dropped"}
"""What reverse delete has done with a vertex of X. None means that it has not been visited."""


def as_lines(replay: Replay, max_rows: int | None) -> list[str]:
    """Return the state as text: the last event, the totals, and tables of the vertices, X and L."""
    state = replay.state_at(-1)
    iteration = replay.history.iteration_at(state.seq)
    heading = f"seq {state.seq}, {replay.recorded(-1).type}"
    if iteration:
        heading += f", iteration {iteration}"
    lines = [heading]
    lines += paragraph(story(replay, state.seq, witness_at(replay, state.seq)))
    lines += ["", f"cost {brief(state.cost)}, lower bound {brief(state.lower_bound)}"]
    # An inequality is shown only during its own iteration, once it has been added.
    coefficients = state.coefficients if iteration and state.inequality_count >= iteration else {}
    event = state.recorded_inequality
    if coefficients and event is not None:
        y = "not raised yet" if state.y is None else f"= {brief(state.y)}"
        lines.append(
            f"{event.kind} inequality {event.iteration}: right-hand side {brief(event.rhs)}, y {y}"
        )
    lines += _vertex_table(replay, state, coefficients, max_rows)
    lines += _chosen_table(state, max_rows)
    lines += _triple_table(state, max_rows)
    return lines


def _vertex_table(
    replay: Replay, state: Snapshot, coefficients: Mapping[Label, Fraction], max_rows: int | None
) -> list[str]:
    """Return the table of all vertices, with those of the current inequality first."""
    costs = replay.history.state.costs
    vertices = list(dict.fromkeys([*coefficients, *state.vertices]))
    rows = (
        (
            text.label(v),
            state.role(v),
            brief(costs[v]),
            brief(state.residual(v)),
            brief(coefficients[v]) if v in coefficients else "",
        )
        for v in vertices
    )
    columns = "vertex", "role", "cost", "residual", "coefficient"
    return truncated_listing(columns, rows, len(vertices), max_rows)


def _chosen_table(state: Snapshot, max_rows: int | None) -> list[str]:
    """Return the table of X, in the order of insertion."""
    rows = (
        (position, text.label(v), _DECISIONS[state.kept(v)])
        for position, v in enumerate(state.inserted, 1)
    )
    return truncated_listing(
        ("X", "vertex", "reverse delete"), rows, state.insertion_count, max_rows
    )


def _triple_table(state: Snapshot, max_rows: int | None) -> list[str]:
    """Return the table of L."""
    rows = (
        (
            text.labels(each.triple.ends),
            text.label(each.triple.top),
            "" if each.triple.bottom is None else text.label(each.triple.bottom),
            brief(state.residual(each.top)),
            "" if each.bottom is None else brief(state.residual(each.bottom)),
        )
        for each in state.list_entries()
    )
    columns = "L: ends", "top", "bottom", "t(C)", "b(C)"
    return truncated_listing(columns, rows, state.triple_count, max_rows)


def as_json(replay: Replay) -> dict[str, object]:
    """Return the state as JSON fields."""
    state = replay.state_at(-1)
    costs = replay.history.state.costs
    return {
        "seq": state.seq,
        "event": orjson.Fragment(replay.text(state.seq)),
        "iteration": replay.history.iteration_at(state.seq),
        "cost": exact_text(state.cost),
        "lower_bound": exact_text(state.lower_bound),
        "hitting_set": state.hitting_set,
        "x": [{"vertex": v, "kept": state.kept(v)} for v in state.inserted],
        "inequality": _inequality_json(state),
        "triples": [
            {
                "ends": each.triple.ends,
                "top": each.triple.top,
                "bottom": each.triple.bottom,
                "t": exact_text(state.residual(each.top)),
                "b": None if each.bottom is None else exact_text(state.residual(each.bottom)),
            }
            for each in state.list_entries()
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


def _inequality_json(state: Snapshot) -> dict[str, object] | None:
    event = state.recorded_inequality
    if event is None:
        return None
    return {
        "iteration": event.iteration,
        "kind": event.kind,
        "rhs": str(event.rhs),
        "y": None if state.y is None else exact_text(state.y),
        "coefficients": {v: exact_text(a) for v, a in state.coefficients.items()},
    }

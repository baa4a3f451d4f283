"""The JSON of `explain` on the state of a run after the last event that was read.

As in the paper, X is the set of chosen vertices, and L is the list of triples (Section 5.2.2): each
is a cycle C with a top and a bottom handle, whose least residual costs are t(C) and b(C).
"""

import orjson

from tracer.log.numbers import exact_text
from tracer.replay.queries.tolls import toll_cut_at
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tui.cli.explanations.proof import toll_json


def as_json(replay: Replay) -> dict[str, object]:
    """Return the state as JSON fields."""
    state = replay.state_at(-1)
    costs = replay.history.state.costs
    tolls = toll_cut_at(replay, state.seq)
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
    } | ({} if tolls is None else {"toll_cut": toll_json(tolls)})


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

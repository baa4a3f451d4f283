"""Writes a certificate: the answer and the dual solution as JSON, with hints for the checkers."""

from collections.abc import Iterable, Iterator, Mapping

import orjson

from core.events import Branched, CutAdded, Exact, Label
from tracer.render.exports.linear_program import Constraint, added_constraints, dual_values_of_run
from tracer.render.exports.series import run_entries
from tracer.state.fold import State
from tracer.state.graph import Neighbours
from tracer.state.improvement import Leaf
from tracer.verify.certificate.hint_guesses import hints_for
from tracer.verify.lemmas.lemma import Hint, Inequality


def certificate(state: State, *, trim: bool = False) -> Iterator[bytes]:
    """Yield the JSON, an inequality on each line. `trim` leaves out those with y = 0."""
    graph, parts = state.graph.input, state.improvement.proof.parts
    yield b'{"hitting_set":' + orjson.dumps(state.answer) + b',"inequalities":'
    yield from _list(_entries_outside_parts(state, trim=trim))
    for number, part in enumerate(parts):
        yield (
            (b",\n" if number else b',"parts":[\n') + b'{"nodes":' + orjson.dumps(part.opened.nodes)
        )
        yield b',"inequalities":'
        yield from _list(_entry(graph, cut, None) for cut in part.cuts)
        yield b',"tree":'
        yield from _list(map(_step, part.tree))
        yield b"}" if number + 1 < len(parts) else b"}]"
    cost = sum(state.costs[v] for v in state.answer)
    yield f',"cost":"{cost}","lower_bound":"{state.lower_bound}"}}\n'.encode()


def _entries_outside_parts(state: State, *, trim: bool) -> Iterator[dict[str, object]]:
    graph = state.graph.input
    ys = [y if y or not trim else None for y in dual_values_of_run(state)]
    for event, y, coefficients, in_series in run_entries(state, ys):
        if in_series is None:
            yield _entry(graph, Constraint("", event.kind, coefficients, event.rhs, y), str(y))
        else:
            yield {"kind": event.kind, **in_series, "rhs": str(event.rhs), "y": str(y)}
    for constraint in added_constraints(state):
        if constraint.y or not trim:
            yield _entry(graph, constraint.cut or constraint, str(constraint.y))


def _list(entries: Iterable[object]) -> Iterator[bytes]:
    yield b"["
    for index, entry in enumerate(entries):
        yield (b",\n" if index else b"\n") + orjson.dumps(entry)
    yield b"\n]"


def _entry(
    graph: Neighbours, constraint: Constraint | CutAdded, y: str | None
) -> dict[str, object]:
    if isinstance(constraint, CutAdded):
        lemma, q = (
            (constraint.kind, 1)
            if constraint.k is None
            else ("sparsity", int(constraint.k.denominator))
        )
        hint = Hint(lemma, q=q, merged=constraint.merged, dropped=constraint.dropped)
        hints = [hint._replace(levels=constraint.levels, tolls=constraint.tolls)]
    else:
        hints = hints_for(
            graph, Inequality(constraint.coefficients, constraint.rhs), constraint.kind
        )
    return {
        "kind": constraint.kind,
        "coefficients": _texts(constraint.coefficients),
        "rhs": str(constraint.rhs),
        **({} if y is None else {"y": y}),
        "hints": [_plain(hint) for hint in hints],
    }


def _texts(numbers: Mapping[Label, Exact]) -> dict[Label, str]:
    return {v: str(number) for v, number in numbers.items()}


def _step(step: Branched | Leaf) -> dict[str, object]:
    if isinstance(step, Branched):
        return {"split": step.vertex}
    return {"prices": [[number, str(y)] for number, y in step.dual_values]}


def _plain(hint: Hint) -> dict[str, object]:
    """Return a hint as a JSON object, without the fields that have their defaults."""
    fields = {
        "lemma": hint.lemma,
        "weight": None if hint.weight == 1 else str(hint.weight),
        "vertices": hint.vertices,
        "q": hint.q if hint.lemma == "sparsity" else None,
        "bonds": hint.bonds or None,
        "merged": hint.merged or None,
        "dropped": hint.dropped or None,
        "levels": _texts(hint.levels) or None,
        "tolls": {u: _texts(at_u) for u, at_u in hint.tolls.items()} or None,
    }
    return {name: value for name, value in fields.items() if value is not None}

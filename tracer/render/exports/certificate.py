"""Writes a certificate: the answer and the dual solution as JSON, with hints for the checkers."""

from collections.abc import Iterable, Iterator

import orjson

from core.events import Branched, CutAdded
from tracer.render.exports.linear_program import Constraint, constraints_of
from tracer.state.fold import State
from tracer.state.graph import Neighbours
from tracer.state.improvement import Leaf
from tracer.verify.certificate.hint_guesses import hints_for
from tracer.verify.lemmas.lemma import Hint, Inequality


def certificate(state: State, *, trim: bool = False) -> Iterator[bytes]:
    """Yield the JSON, an inequality on each line. `trim` leaves out those with y = 0.

    Each is written in full, so sparsity inequalities can make the size quadratic in the graph.
    """
    graph, parts = state.graph.input, state.improvement.proof.parts
    yield b'{"hitting_set":' + orjson.dumps(state.answer) + b',"inequalities":'
    constraints = (constraint for constraint in constraints_of(state) if constraint.y or not trim)
    yield from _list(
        _entry(graph, constraint.cut or constraint, str(constraint.y)) for constraint in constraints
    )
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
        hints = [Hint(lemma, q=q, merged=constraint.merged, dropped=constraint.dropped)]
    else:
        hints = hints_for(
            graph, Inequality(constraint.coefficients, constraint.rhs), constraint.kind
        )
    return {
        "kind": constraint.kind,
        "coefficients": {v: str(a) for v, a in constraint.coefficients.items()},
        "rhs": str(constraint.rhs),
        **({} if y is None else {"y": y}),
        "hints": [_plain(hint) for hint in hints],
    }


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
    }
    return {name: value for name, value in fields.items() if value is not None}

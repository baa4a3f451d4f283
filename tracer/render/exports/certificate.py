"""The answer and the dual solution as plain JSON: each inequality in full, with its hints."""

from collections.abc import Iterable, Iterator

import orjson

from core.events import Branched, CutAdded
from tracer.render.exports.linear_program import Constraint, rows_of
from tracer.state.fold import State
from tracer.state.graph import Neighbours
from tracer.state.improvement import Leaf
from tracer.verify.certificate.combination import Hint, Inequality
from tracer.verify.certificate.hint_guesses import hints_for


def certificate(state: State, *, trim: bool = False) -> Iterator[bytes]:
    """One inequality a line. Sparsity inequalities can make this quadratic in the graph."""
    graph, parts = state.graph.input, state.improvement.proof.parts
    yield b'{"hitting_set":' + orjson.dumps(state.answer) + b',"inequalities":'
    rows = (row for row in rows_of(state) if row.y or not trim)
    yield from _list(_entry(graph, row.cut or row, str(row.y)) for row in rows)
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


def _entry(graph: Neighbours, row: Constraint | CutAdded, y: str | None) -> dict[str, object]:
    if isinstance(row, CutAdded):
        lemma, q = (row.kind, 1) if row.k is None else ("sparsity", int(row.k.denominator))
        hints = [Hint(lemma, q=q, merged=row.merged, dropped=row.dropped)]
    else:
        hints = hints_for(graph, Inequality(row.coefficients, row.rhs), row.kind)
    return {
        "kind": row.kind,
        "coefficients": {v: str(a) for v, a in row.coefficients.items()},
        "rhs": str(row.rhs),
        **({} if y is None else {"y": y}),
        "hints": [_plain(hint) for hint in hints],
    }


def _step(step: Branched | Leaf) -> dict[str, object]:
    if isinstance(step, Branched):
        return {"split": step.vertex}
    return {"prices": [[number, str(y)] for number, y in step.prices]}


def _plain(hint: Hint) -> dict[str, object]:
    """Without the fields that have their defaults."""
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

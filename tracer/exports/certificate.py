"""The answer and the dual solution as plain JSON, with every inequality in full."""

from collections.abc import Iterator

import orjson

from tracer.exports.rows import rows_of
from tracer.state.fold import State


def certificate(state: State) -> Iterator[bytes]:
    """One inequality a line. Sparsity inequalities can make this quadratic in the graph."""
    yield b'{"hitting_set":' + orjson.dumps(state.answer) + b',"inequalities":['
    for index, row in enumerate(rows_of(state)):
        coefficients = {v: str(a) for v, a in row.coefficients.items()}
        entry = {"kind": row.kind, "coefficients": coefficients, "rhs": str(row.rhs)}
        yield (b",\n" if index else b"\n") + orjson.dumps(entry | {"y": str(row.y)})
    yield b"\n]}\n"

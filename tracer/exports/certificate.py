"""The answer and the dual solution as plain JSON, with every inequality in full."""

from collections.abc import Iterator

import orjson

from tracer.state.fold import State


def certificate(state: State) -> Iterator[bytes]:
    """One inequality a line. Sparsity inequalities can make this quadratic in the graph."""
    yield b'{"hitting_set":' + orjson.dumps(state.chosen) + b',"inequalities":['
    for index, (event, row, y) in enumerate(state.ledger.in_full()):
        coefficients = {v: str(a) for v, a in row.items()}
        entry = {"kind": event.kind, "coefficients": coefficients, "rhs": str(event.rhs)}
        yield (b",\n" if index else b"\n") + orjson.dumps(entry | {"y": str(y)})
    yield b"\n]}\n"

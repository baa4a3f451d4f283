"""The working LP, the answer and the dual solution as a VIPR 1.1 certificate.

The objective is derived as the sum of y times each row and of each residual times `x >= 0`.
"""

import json
from collections.abc import Iterable, Iterator

from core.events import Exact
from tracer.state.fold import State


def vipr(state: State) -> Iterator[bytes]:
    return (f"{line}\n".encode() for line in _lines(state))


def _lines(state: State) -> Iterator[str]:
    ledger, index = state.ledger, {v: i for i, v in enumerate(state.costs)}
    n, rows = len(index), len(ledger.inequalities)
    yield "% A hitting set for diamonds, and a lower bound on the cost of any other."
    yield "% This file takes its rows on trust: `diamonds check` proves them valid for the graph."
    yield from (f"% x{i} is the vertex {json.dumps(v)}" for v, i in index.items())
    yield from ("VER 1.1", f"VAR {n}", " ".join(f"x{i}" for i in range(n)))
    yield from (f"INT {n}", " ".join(map(str, range(n))))
    yield from ("OBJ min", _sparse(enumerate(state.costs.values())))
    yield f"CON {2 * n + rows} {2 * n}"
    yield from (f"lower{i} G 0 1 {i} 1" for i in range(n))
    yield from (f"upper{i} L 1 1 {i} 1" for i in range(n))
    for number, (event, row, _) in enumerate(ledger.in_full(), 1):
        terms = sorted((index[v], a) for v, a in row.items())
        yield f"{event.kind}{number} G {event.rhs} {_sparse(terms)}"
    cost = sum(state.costs[v] for v in state.chosen)
    yield f"RTP range {ledger.lower_bound} {cost}"
    yield from ("SOL 1", f"answer {_sparse(sorted((index[v], Exact(1)) for v in state.chosen))}")
    multipliers = [*enumerate(map(ledger.residual, index)), *enumerate(ledger.ys, 2 * n)]
    yield from ("DER 1", f"bound G {ledger.lower_bound} OBJ {{ lin {_sparse(multipliers)} }} -1")


def _sparse(terms: Iterable[tuple[int, Exact]]) -> str:
    shown = [f"{i} {value}" for i, value in terms if value]
    return "  ".join([str(len(shown)), *shown])

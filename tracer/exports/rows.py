"""The LP and the dual solution that prove a trace's best bound."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from core.events import Exact, Label
from tracer.state.fold import State
from tracer.state.ledger import ZERO


class Row(NamedTuple):
    name: str
    kind: str
    coefficients: Mapping[Label, Exact]
    rhs: Exact
    y: Exact


def rows_of(state: State) -> Iterator[Row]:
    """Each in full, which can take quadratic time. x <= 1 is the row -x >= -1."""
    proof = state.improvement.proof
    for number, (event, row, y) in enumerate(state.ledger.in_full(), 1):
        price = y if proof.closing is None else proof.prices.get(number, ZERO)
        yield Row(f"{event.kind}{number}", event.kind, row, event.rhs, price)
    for number, cut in enumerate(proof.cuts, 1):
        yield Row(f"cut{number}", cut.kind, cut.coefficients, cut.rhs, cut.y)
    for number, (v, z) in enumerate(proof.closing.upper.items() if proof.closing else (), 1):
        yield Row(f"most{number}", "upper", {v: Exact(-1)}, Exact(-1), z)

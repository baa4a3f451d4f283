"""The run's own inequalities, as rows for the LP."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from core.events import Exact, InequalityKind
from core.lp.dual import ZERO

_MOST_REVISED_ENTRIES = 100_000


class Logged(NamedTuple):
    """An inequality as the trace has it, with its y."""

    kind: InequalityKind
    revised: bool
    coefficients: Mapping[int, Exact]
    rhs: Exact
    y: Exact


class OwnRow(NamedTuple):
    """A sum of the run's inequalities."""

    shares: Mapping[int, Exact]
    """By iteration."""
    coefficients: Mapping[int, Exact]
    rhs: Exact


def singly(log: Sequence[Logged]) -> Iterator[OwnRow]:
    """In full, revised inequalities are quadratic in the graph. So only the first few are given."""
    latest: dict[InequalityKind, dict[int, Exact]] = {}
    room = _MOST_REVISED_ENTRIES
    for iteration, each in enumerate(log, 1):
        if not each.revised:
            latest[each.kind] = {}
        (row := latest[each.kind]).update(each.coefficients)
        room -= len(row) * each.revised
        if room > 0 or not each.revised:
            yield OwnRow({iteration: Exact(1)}, {v: a for v, a in row.items() if a}, each.rhs)


def summed(log: Sequence[Logged], scale: Exact) -> OwnRow:
    """The run's whole dual solution as one row, with which the LP starts at the run's bound."""
    paid: dict[int, Exact] = {}
    for kind in {each.kind for each in log}:
        clock, since = ZERO, dict[int, tuple[Exact, Exact]]()
        closing = Logged(kind, False, {}, ZERO, ZERO)
        for each in (*(each for each in log if each.kind == kind), closing):
            for v in each.coefficients if each.revised else list(since):
                coefficient, start = since.pop(v, (ZERO, clock))
                paid[v] = paid.get(v, ZERO) + coefficient * (clock - start)
            since.update({v: (a, clock) for v, a in each.coefficients.items()})
            clock += each.y
    shares = {iteration: each.y / scale for iteration, each in enumerate(log, 1) if each.y}
    rhs = sum((each.rhs * each.y for each in log), ZERO)
    return OwnRow(shares, {v: amount / scale for v, amount in paid.items() if amount}, rhs / scale)

"""Which parts the run's own inequalities are about, and what they prove there."""

from collections.abc import Sequence

from attrs import define, field

from core.events import Exact, InequalityKind
from core.improve.parts import Part
from core.primal_dual.recorder import RecordedInequality

_ZERO = Exact(0)


@define(eq=False)
class Share:
    """Parts, and the inequalities that charge them. No other inequality does."""

    parts: list[int]
    iterations: list[int] = field(factory=list)
    value: Exact = _ZERO
    rival: Exact = _ZERO
    """What the trees of these parts prove."""


def inheritances(parts: Sequence[Part], log: Sequence[RecordedInequality]) -> list[Share]:
    """An inequality that is given as changes counts as touching all that its base does."""
    share_of = [Share([number]) for number in range(len(parts))]
    part_of = {v: number for number, part in enumerate(parts) for node in part.nodes for v in node}
    latest: dict[InequalityKind, list[int]] = {}
    for iteration, each in enumerate(log, 1):
        touched = {part_of[v] for v in each.coefficients if v in part_of}
        touched.update(latest.get(each.kind, ()) if each.revised else ())
        shares = sorted(dict.fromkeys(share_of[n] for n in touched), key=lambda s: len(s.parts))
        latest[each.kind] = [share.parts[0] for share in shares[-1:]]
        for other in shares[:-1]:
            shares[-1].parts += other.parts
            shares[-1].iterations += other.iterations
            shares[-1].value += other.value
            for number in other.parts:
                share_of[number] = shares[-1]
        if shares and each.y:
            shares[-1].iterations.append(iteration)
            shares[-1].value += each.rhs * each.y
    return list(dict.fromkeys(share_of))

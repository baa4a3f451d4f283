"""Who paid what: an index over the ledger's inequalities, by vertex."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from core.events import Exact, InequalityKind, Label
from tracer.state.ledger import ZERO, Ledger


class Payment(NamedTuple):
    """A run of inequalities of one kind, in which a vertex kept one coefficient."""

    kind: InequalityKind
    first: int
    last: int
    inequalities: int
    coefficient: Exact
    y: Exact
    """The sum of their dual values."""

    @property
    def amount(self) -> Exact:
        return self.coefficient * self.y


class _Kind:
    """The inequalities of one kind. A position counts only these."""

    def __init__(self) -> None:
        self.iterations: list[int] = []
        self.y_before: list[Exact] = [ZERO]
        """The sum of y before each position, and after the last."""
        self.restarts: list[int] = []
        self.listings: dict[Label, list[int]] = {}


class Payments:
    """Iterations count the trace's inequalities from 1, whatever it calls them."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._kinds: dict[InequalityKind, _Kind] = {}
        self.sizes: list[int] = []
        """How many non-zero coefficients each inequality has."""

    def note_inequality(self) -> None:
        event = self._ledger.inequalities[-1]
        if (kind := self._kinds.get(event.kind)) is None:
            kind = self._kinds[event.kind] = _Kind()
        position = len(kind.iterations)
        if event.base is None or not position:
            kind.restarts.append(position)
        for v in event.coefficients:
            kind.listings.setdefault(v, []).append(position)
        kind.y_before.append(kind.y_before[-1])
        kind.iterations.append(len(self._ledger.inequalities))
        self.sizes.append(len(self._ledger.series[event.kind].coefficients))

    def note_raise(self, y: Exact) -> None:
        self._kinds[self._ledger.inequalities[-1].kind].y_before[-1] += y

    def of(self, v: Label, raised: int) -> list[Payment]:
        """What v has paid to the first `raised` inequalities, in order."""
        return sorted(self._payments(v, raised), key=lambda payment: payment.first)

    def paid(self, v: Label, raised: int) -> Exact:
        return sum((payment.amount for payment in self._payments(v, raised)), ZERO)

    def coefficient(self, iteration: int, v: Label) -> Exact:
        kind, position, restart = self._locate(iteration)
        listings = kind.listings.get(v, ())
        count = bisect_right(listings, position)
        if not count or listings[count - 1] < restart:
            return ZERO
        return self._listed(kind, listings[count - 1], v)

    def in_full(self, iteration: int) -> dict[Label, Exact]:
        kind, position, restart = self._locate(iteration)
        row: dict[Label, Exact] = {}
        for earlier in kind.iterations[restart : position + 1]:
            row.update(self._ledger.inequalities[earlier - 1].coefficients)
        return {v: a for v, a in row.items() if a}

    def _locate(self, iteration: int) -> tuple[_Kind, int, int]:
        kind = self._kinds[self._ledger.inequalities[iteration - 1].kind]
        position = bisect_left(kind.iterations, iteration)
        return kind, position, kind.restarts[bisect_right(kind.restarts, position) - 1]

    def _listed(self, kind: _Kind, position: int, v: Label) -> Exact:
        return self._ledger.inequalities[kind.iterations[position] - 1].coefficients[v]

    def _payments(self, v: Label, raised: int) -> Iterator[Payment]:
        for name, kind in list(self._kinds.items()):
            limit = bisect_right(kind.iterations, raised)
            listings = kind.listings.get(v, [])
            listings = listings[: bisect_left(listings, limit)]
            for start, end in zip(listings, [*listings[1:], limit], strict=False):
                if coefficient := self._listed(kind, start, v):
                    following = bisect_right(kind.restarts, start)
                    end = min([end, *kind.restarts[following : following + 1]])
                    y = kind.y_before[end] - kind.y_before[start]
                    first, last = kind.iterations[start], kind.iterations[end - 1]
                    yield Payment(name, first, last, end - start, coefficient, y)

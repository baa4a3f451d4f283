"""Who paid what: an index over the ledger's inequalities, by vertex."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from core.events import Exact, InequalityKind, Label
from tracer.state.ledger import ZERO, Ledger

_MANY_LISTINGS = 32
_Run = tuple[int, int, Exact]
"""From one position to before another, a vertex has this coefficient."""


class _Kind:
    """The inequalities of one kind. A position counts only these."""

    def __init__(self) -> None:
        self.iterations: list[int] = []
        self.y_before: list[Exact] = [ZERO]
        """The sum of y before each position, and after the last."""
        self.restarts: list[int] = []
        self.listings: dict[Label, tuple[int] | list[int]] = {}
        """The positions that list each vertex. Those that have only one share a tuple."""
        self.totals: dict[Label, list[Exact]] = {}
        """For a few vertices: what they had paid before each of their listings."""
        self.effort = 0


class Payments:
    """Iterations count the trace's inequalities from 1, whatever it calls them."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._kinds: dict[InequalityKind, _Kind] = {}
        self._efforts = array("Q")
        self.sizes = array("Q")
        """How many non-zero coefficients each inequality has."""

    def note_inequality(self) -> None:
        event = self._ledger.inequalities[-1]
        if (kind := self._kinds.get(event.kind)) is None:
            kind = self._kinds[event.kind] = _Kind()
        position = len(kind.iterations)
        if event.base is None or not position:
            kind.restarts.append(position)
            kind.effort = 0
        kind.effort += len(event.coefficients) + 1
        self._efforts.append(kind.effort)
        first = (position,)
        for v in event.coefficients:
            if isinstance(earlier := kind.listings.setdefault(v, first), list):
                earlier.append(position)
            elif earlier is not first:
                kind.listings[v] = [*earlier, position]
        kind.y_before.append(kind.y_before[-1])
        kind.iterations.append(len(self._ledger.inequalities))
        self.sizes.append(len(self._ledger.series[event.kind].coefficients))

    def note_raise(self, y: Exact) -> None:
        self._kinds[self._ledger.inequalities[-1].kind].y_before[-1] += y

    def charging(self, v: Label, raised: int) -> list[int]:
        """The iterations, among the first `raised`, in which v has a coefficient."""
        found: list[int] = []
        for _, kind, limit in self._limits(raised):
            for start, end, coefficient in self._runs(kind, v, limit):
                found += kind.iterations[start:end] if coefficient else ()
        return sorted(found)

    def paid(self, v: Label, raised: int) -> Exact:
        return sum((self._paid(kind, v, limit) for _, kind, limit in self._limits(raised)), ZERO)

    def effort(self, iteration: int) -> int:
        """How many coefficients `in_full` has to read."""
        return self._efforts[iteration - 1]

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

    def _limits(self, raised: int) -> list[tuple[InequalityKind, _Kind, int]]:
        kinds = list(self._kinds.items())
        return [(name, kind, bisect_right(kind.iterations, raised)) for name, kind in kinds]

    def _locate(self, iteration: int) -> tuple[_Kind, int, int]:
        kind = self._kinds[self._ledger.inequalities[iteration - 1].kind]
        position = bisect_left(kind.iterations, iteration)
        return kind, position, kind.restarts[bisect_right(kind.restarts, position) - 1]

    def _listed(self, kind: _Kind, position: int, v: Label) -> Exact:
        return self._ledger.inequalities[kind.iterations[position] - 1].coefficients[v]

    def _runs(self, kind: _Kind, v: Label, limit: int, skipped: int = 0) -> Iterator[_Run]:
        """One for each time that v is listed before the position `limit`."""
        listings = kind.listings.get(v, [])
        starts = listings[skipped : bisect_left(listings, limit)]
        for start, end in zip(starts, [*starts[1:], limit], strict=False):
            following = bisect_right(kind.restarts, start)
            end = min([end, *kind.restarts[following : following + 1]])
            yield start, end, self._listed(kind, start, v)

    def _paid(self, kind: _Kind, v: Label, limit: int) -> Exact:
        """A hub is listed again and again, so its running totals are kept once asked for."""
        closed = bisect_left(kind.listings.get(v, ()), limit) - 1
        totals = kind.totals.get(v, [ZERO])
        skipped = max(min(closed, len(totals) - 1), 0)
        sums = [totals[skipped]]
        for start, end, coefficient in self._runs(kind, v, limit, skipped):
            sums.append(sums[-1] + coefficient * (kind.y_before[end] - kind.y_before[start]))
        if len(sums) > _MANY_LISTINGS:
            kind.totals[v] = totals[:skipped] + sums[:-1]
        return sums[-1]

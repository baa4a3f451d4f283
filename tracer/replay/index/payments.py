"""An index by vertex over the inequalities: its coefficients, and what it has paid at any time.

A vertex v *pays* a(v) y to an inequality in which it has the coefficient a(v), where y is the dual
value. Its residual cost is its cost less all its payments (Section 5.1 of the paper).

A trace may give an inequality as changes to the previous one of its kind, and writing all of them
out could take quadratic space. So for each kind we keep only the positions of the inequalities that
mention v, the positions of those that are given in full, and the prefix sums of y. The coefficient
of v is constant from one mention up to the next mention or the next inequality in full, and what v
pays over that interval is the coefficient times a difference of two prefix sums.

The index is linear in the size of the trace. A coefficient is found by binary search, and a total
payment takes one step for each mention of the vertex. The design is our own.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from core.events import Exact, InequalityKind, Label
from tracer.state.ledger import ZERO, Ledger

_CACHE_TOTALS_ABOVE = 32
"""If a total payment takes more steps than this, the totals on the way are kept for next time."""

_Interval = tuple[int, int, Exact]
"""(start, end, coefficient): a vertex has this coefficient at the positions start to end - 1."""


class _KindIndex:
    """The inequalities of one kind. A *position* counts only these, from 0."""

    def __init__(self) -> None:
        self.iterations: list[int] = []
        """The iteration at each position."""
        self.y_before: list[Exact] = [ZERO]
        """The sum of y before each position, and after the last."""
        self.given_in_full: list[int] = []
        """The positions of the inequalities that are not given as changes."""
        self.mentions: dict[Label, tuple[int] | list[int]] = {}
        """The positions whose events name each vertex. To save memory, all vertices that only one
        event names share a tuple."""
        self.totals: dict[Label, list[Exact]] = {}
        """For a few vertices with many mentions: what they had paid before each mention."""
        self.effort = 0
        """The number of events and coefficients since the last inequality given in full."""


class Payments:
    """The index. An *iteration* counts the trace's inequalities from 1, whatever they claim."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._kinds: dict[InequalityKind, _KindIndex] = {}
        self._efforts = array("Q")
        self.sizes = array("Q")
        """How many non-zero coefficients each inequality has."""

    def record_inequality(self) -> None:
        """Index the inequality that has just been added to the ledger."""
        event = self._ledger.inequalities[-1]
        kind = self._kinds.get(event.kind)
        if kind is None:
            kind = self._kinds[event.kind] = _KindIndex()
        position = len(kind.iterations)
        if event.base is None or not position:
            kind.given_in_full.append(position)
            kind.effort = 0
        kind.effort += len(event.coefficients) + 1
        self._efforts.append(kind.effort)
        only_here = (position,)
        for v in event.coefficients:
            earlier = kind.mentions.setdefault(v, only_here)
            if isinstance(earlier, list):
                earlier.append(position)
            elif earlier is not only_here:
                kind.mentions[v] = [*earlier, position]
        kind.y_before.append(kind.y_before[-1])
        kind.iterations.append(len(self._ledger.inequalities))
        self.sizes.append(len(self._ledger.series[event.kind].coefficients))

    def record_raise(self, y: Exact) -> None:
        """Add y to the dual value of the newest inequality."""
        self._kinds[self._ledger.inequalities[-1].kind].y_before[-1] += y

    def iterations_with(self, v: Label, last_iteration: int) -> list[int]:
        """Return the iterations up to `last_iteration` in which v has a non-zero coefficient."""
        found: list[int] = []
        for kind, limit in self._limits(last_iteration):
            for start, end, coefficient in self._intervals(kind, v, limit):
                if coefficient:
                    found += kind.iterations[start:end]
        return sorted(found)

    def stretches(
        self, v: Label, last_iteration: int
    ) -> Iterator[tuple[InequalityKind, int, int, Exact, Exact]]:
        """Yield each stretch of inequalities of one kind in which v has one non-zero coefficient.

        It is given by the kind, its first and last iterations, the coefficient and what v pays.
        """
        for kind, limit in self._limits(last_iteration):
            for start, end, coefficient in self._intervals(kind, v, limit):
                if coefficient:
                    first, last = kind.iterations[start], kind.iterations[end - 1]
                    paid = coefficient * (kind.y_before[end] - kind.y_before[start])
                    yield self._ledger.inequalities[first - 1].kind, first, last, coefficient, paid

    def paid(self, v: Label, last_iteration: int) -> Exact:
        """Return what v has paid to the inequalities up to that of `last_iteration`."""
        limits = self._limits(last_iteration)
        return sum((self._paid_to_kind(kind, v, limit) for kind, limit in limits), ZERO)

    def effort(self, iteration: int) -> int:
        """Return about how many coefficients `in_full` has to read for this iteration."""
        return self._efforts[iteration - 1]

    def coefficient(self, iteration: int, v: Label) -> Exact:
        """Return the coefficient of v in an iteration's inequality."""
        kind, position, last_in_full = self._locate(iteration)
        mentions = kind.mentions.get(v, ())
        count = bisect_right(mentions, position)
        if not count or mentions[count - 1] < last_in_full:
            return ZERO
        return self._stated_coefficient(kind, mentions[count - 1], v)

    def in_full(self, iteration: int) -> dict[Label, Exact]:
        """Return all non-zero coefficients of an iteration's inequality."""
        kind, position, last_in_full = self._locate(iteration)
        coefficients: dict[Label, Exact] = {}
        for earlier in kind.iterations[last_in_full : position + 1]:
            coefficients.update(self._ledger.inequalities[earlier - 1].coefficients)
        return {v: a for v, a in coefficients.items() if a}

    def _limits(self, last_iteration: int) -> list[tuple[_KindIndex, int]]:
        """Return each kind, with its number of inequalities up to `last_iteration`."""
        # The copy is needed because another thread may add a kind meanwhile.
        kinds = list(self._kinds.values())
        return [(kind, bisect_right(kind.iterations, last_iteration)) for kind in kinds]

    def _locate(self, iteration: int) -> tuple[_KindIndex, int, int]:
        """Return an inequality's kind, its position, and the latest position given in full."""
        kind = self._kinds[self._ledger.inequalities[iteration - 1].kind]
        position = bisect_left(kind.iterations, iteration)
        return kind, position, kind.given_in_full[bisect_right(kind.given_in_full, position) - 1]

    def _stated_coefficient(self, kind: _KindIndex, position: int, v: Label) -> Exact:
        return self._ledger.inequalities[kind.iterations[position] - 1].coefficients[v]

    def _intervals(
        self, kind: _KindIndex, v: Label, limit: int, skipped: int = 0
    ) -> Iterator[_Interval]:
        """Yield an interval for each mention of v before `limit`, but for the first `skipped`."""
        mentions = kind.mentions.get(v, [])
        starts = mentions[skipped : bisect_left(mentions, limit)]
        for start, end in zip(starts, [*starts[1:], limit], strict=False):
            next_in_full = bisect_right(kind.given_in_full, start)
            if next_in_full < len(kind.given_in_full):
                end = min(end, kind.given_in_full[next_in_full])
            yield start, end, self._stated_coefficient(kind, start, v)

    def _paid_to_kind(self, kind: _KindIndex, v: Label, limit: int) -> Exact:
        """Return what v has paid at the positions before `limit`, resuming from cached totals."""
        last_mention = bisect_left(kind.mentions.get(v, ()), limit) - 1
        cached = kind.totals.get(v, [ZERO])
        skipped = max(min(last_mention, len(cached) - 1), 0)
        totals = [cached[skipped]]
        for start, end, coefficient in self._intervals(kind, v, limit, skipped):
            totals.append(totals[-1] + coefficient * (kind.y_before[end] - kind.y_before[start]))
        if len(totals) > _CACHE_TOTALS_ABOVE:
            # The last total is left out, since `limit` may have ended its interval early.
            kind.totals[v] = cached[:skipped] + totals[:-1]
        return totals[-1]

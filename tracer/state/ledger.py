"""The working LP and its dual solution (Section 5.1), exactly as the trace states them.

The residual cost of a vertex v is cost(v) - sum of a[i, v] y[i] over the inequalities i. A sparsity
inequality has a coefficient for nearly every vertex, so updating all residual costs whenever y
rises would take quadratic time. But consecutive inequalities differ in few coefficients, and a
trace lists only those.

A *series* is a sequence of inequalities of one kind, the first given in full and each other as
changes to the one before. Its *cumulative y* is the sum of their dual values. The invariant is

    residual(v) = offset(v) - sum over the current series of (coefficient of v) * (cumulative y),

where the offset of a vertex is at first its cost. Raising y adds to one cumulative y. Changing a
coefficient adjusts one offset, so that the residual cost stays as it is. Both take O(1) arithmetic
operations, and so does looking up a residual cost. This bookkeeping is our own.
"""

from collections.abc import Iterator, Mapping, Set

from attrs import define, field

from core.events import Exact, InequalityAdded, InequalityKind, Label

ZERO = Exact(0)


@define
class Series:
    """The inequalities of one kind since the last that was given in full."""

    coefficients: dict[Label, Exact] = field(factory=dict)
    """The non-zero coefficients of the latest inequality."""
    cumulative_y: Exact = ZERO
    """The sum of the dual values of these inequalities."""
    iteration: int | None = None
    """The iteration of the latest inequality."""


class Ledger:
    """The inequalities of a run, their dual values, and the residual costs that follow."""

    def __init__(self, costs: Mapping[Label, Exact]) -> None:
        self._costs = costs
        self._offsets: dict[Label, Exact] = {}
        """The offset of a vertex that is not listed here is its cost."""
        self.series: dict[InequalityKind, Series] = {}
        """The current series of each kind of inequality that has occurred."""
        self.inequalities: list[InequalityAdded] = []
        self.ys: list[Exact] = []
        """The dual value of each inequality."""
        self.lower_bound = ZERO
        """The objective value of the dual solution: the sum of rhs times y."""

    def residual(self, v: Label) -> Exact:
        """Return the residual cost of v: its cost, less what it has paid to the inequalities."""
        residual = self._offsets[v] if v in self._offsets else self._costs[v]
        for series in self.series.values():
            if v in series.coefficients:
                residual -= series.coefficients[v] * series.cumulative_y
        return residual

    def add(self, event: InequalityAdded) -> None:
        """Add an inequality with y = 0. No residual cost changes.

        Any `base` is taken to be the latest inequality of the same kind. The checker verifies that.
        """
        series = self.series.get(event.kind)
        if series is None:
            series = self.series[event.kind] = Series()
        if event.base is None:
            self._restart(series, event.coefficients)
        else:
            self._change(series, event.coefficients)
        series.iteration = event.iteration
        self.inequalities.append(event)
        self.ys.append(ZERO)

    def raise_y(self, y: Exact) -> None:
        """Add y to the dual value of the latest inequality."""
        latest = self.inequalities[-1]
        self.series[latest.kind].cumulative_y += y
        self.ys[-1] += y
        self.lower_bound += latest.rhs * y

    def left_hand_sides(self, chosen: Set[Label]) -> Iterator[Exact]:
        """Yield for each inequality the sum of its coefficients over `chosen`.

        The time is linear in the number of coefficients that the trace lists.
        """
        # For the latest inequality of each kind: its coefficients on `chosen`, and their sum.
        latest: dict[InequalityKind, dict[Label, Exact]] = {}
        totals: dict[InequalityKind, Exact] = {}
        for event in self.inequalities:
            if event.base is None or event.kind not in latest:
                latest[event.kind] = {}
                totals[event.kind] = ZERO
            coefficients = latest[event.kind]
            total = totals[event.kind]
            for v, coefficient in event.coefficients.items():
                if v in chosen:
                    total += coefficient - coefficients.get(v, ZERO)
                    coefficients[v] = coefficient
            totals[event.kind] = total
            yield total

    def inequalities_in_full(
        self,
    ) -> Iterator[tuple[InequalityAdded, Mapping[Label, Exact], Exact]]:
        """Yield each inequality with all its non-zero coefficients, and its y.

        This can take time quadratic in the size of the trace.
        """
        latest: dict[InequalityKind, dict[Label, Exact]] = {}
        for event, y in zip(self.inequalities, self.ys, strict=True):
            base = {} if event.base is None else latest.get(event.kind, {})
            latest[event.kind] = {v: a for v, a in {**base, **event.coefficients}.items() if a}
            yield event, latest[event.kind], y

    def _restart(self, series: Series, coefficients: Mapping[Label, Exact]) -> None:
        """Move what the series has charged into the offsets, and begin it anew."""
        offsets, costs = self._offsets, self._costs
        for v, coefficient in series.coefficients.items():
            offset = offsets[v] if v in offsets else costs[v]
            offsets[v] = offset - coefficient * series.cumulative_y
        series.coefficients = {v: a for v, a in coefficients.items() if a}
        series.cumulative_y = ZERO

    def _change(self, series: Series, changes: Mapping[Label, Exact]) -> None:
        """Replace some coefficients of the series, and make up for that in the offsets."""
        offsets, costs = self._offsets, self._costs
        cumulative_y = series.cumulative_y
        for v, coefficient in changes.items():
            previous = series.coefficients.pop(v, ZERO)
            if cumulative_y:
                offset = offsets[v] if v in offsets else costs[v]
                offsets[v] = offset + (coefficient - previous) * cumulative_y
            if coefficient:
                series.coefficients[v] = coefficient

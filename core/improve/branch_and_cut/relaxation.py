"""The LP relaxation of one part, in the solver HiGHS, with a pool of cuts.

Each cut is a row of the LP's matrix. A row that has been idle for a few rounds leaves the matrix,
which keeps the dual simplex method quick, but stays in the pool. Testing the whole pool against a
solution is one sparse product, far cheaper than finding its cuts again.

A part is an independent piece of the graph, and a node is one of its vertices (see
`core.improve.parts`).
"""

from collections.abc import Container, Mapping, Sequence

import highspy
import numpy as np
from numpy.typing import NDArray

from core.events import Exact
from core.improve.cuts.cut import Cut, Row
from core.improve.proof.scaling import as_floats

_IDLE_ROUNDS = 3
"""A row that is slack is idle once its dual value has been zero for this many solves."""
_LEAST_IDLE_SHARE = 1 / 4
"""Deleting rows is slow, so idle ones are deleted only once they are this share of all."""
_MOST_POOLED_COEFFICIENTS = 400_000
"""Beyond this, the older half of the pool is thinned out."""
_REBUILD_ONE_IN = 20
"""The pool's matrix is built again once the new rows are one in this many."""
_LEAST_EFFICACY = 1e-3
"""A cut of the pool returns to the LP if the solution lies this far beyond it."""
_LEAST_SLACK = 1e-6
"""A row with less slack counts as tight."""
_IDLE_DUAL_VALUE = 1e-9
"""A row with no more dual value counts as unused."""
_LEAST_DUAL_VALUE = 1e-12
"""A smaller dual value is left out of a proof."""
_DEVEX = 1
"""HiGHS's code for Devex pricing, which is cheaper to start again than steepest edge."""


class _Matrix:
    """Rows in compressed sparse row form."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.columns = np.concatenate([row.columns for row in rows])
        self.entries = np.concatenate([row.entries for row in rows])
        self.starts = np.cumsum([0, *(len(row.columns) for row in rows[:-1])], dtype=np.int32)
        self.rhs = np.array([row.rhs for row in rows])
        self.norms = np.array([row.norm for row in rows])

    def efficacies(self, x: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return the distance from x to each row's hyperplane, positive where x violates it."""
        sums = np.add.reduceat(self.entries * x[self.columns], self.starts)
        return np.asarray((self.rhs - sums) / self.norms)


class Relaxation:
    """Minimises the cost over 0 <= x <= 1 and the cuts. `solve` sets `x` and `value`.

    The value and the dual values are in multiples of `scale`.
    """

    def __init__(self, exact_costs: Sequence[Exact], scale: Exact) -> None:
        self.scale = scale
        self.costs = costs = as_floats(exact_costs, scale)
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        order = len(costs)
        highs.addVars(order, np.zeros(order), np.ones(order))
        self._set_costs(costs)
        self.rows: list[Row] = []
        self._pool: list[Row] = []
        self._unpooled: list[Row] = []
        """New rows, which the matrix of the pool does not have yet."""
        self._matrix: _Matrix | None = None
        self._fixed: Mapping[int, bool] = {}
        # Each of these has an entry for each row. `_idle` counts solves without a dual value.
        self._idle = self._duals = self._slacks = self._rhs = np.zeros(0)
        self._x = np.zeros(order)
        self.x = [0.0] * order
        self.value = 0.0

    def add(self, cuts: Sequence[Cut]) -> None:
        """Add new cuts to the LP and to the pool."""
        self.add_rows([Row(cut) for cut in cuts])

    def add_rows(self, rows: Sequence[Row]) -> None:
        """The same for cuts that are rows already. None of them may be in the LP."""
        self._unpooled += rows
        self._activate(rows)

    def recall_violated(self, most: int) -> int:
        """Put up to `most` of the pool's most violated cuts into the LP, and return how many."""
        if len(self._unpooled) > len(self._pool) // _REBUILD_ONE_IN:
            self._rebuild_pool()
        if self._matrix is None:
            return 0
        efficacies = self._matrix.efficacies(self._x)
        violated = np.flatnonzero(efficacies > _LEAST_EFFICACY)
        chosen = violated[np.argsort(-efficacies[violated])[:most]]
        self._activate([self._pool[i] for i in chosen])
        return len(chosen)

    def fix(self, fixed: Mapping[int, bool]) -> None:
        """Fix x(v) at 1 or 0 for these nodes, as they are taken or not, and free all others.

        The mapping is kept until the next call, and must not be changed before then.
        """
        changed = {v for v, _ in fixed.items() ^ self._fixed.items()}
        lower = np.array([float(fixed.get(v, False)) for v in changed])
        upper = np.array([float(fixed.get(v, True)) for v in changed])
        self._highs.changeColsBounds(len(changed), np.array([*changed], np.int32), lower, upper)
        self._fixed = fixed

    def solve(self, seconds: float) -> bool:
        """Solve for at most this long, and return whether the optimum was reached.

        The dual values prove a bound even if it was not.
        """
        highs = self._highs
        # HiGHS compares the limit with the time of all its runs together.
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.run()
        solution = highs.getSolution()
        self._duals = np.array(solution.row_dual)
        self._slacks = np.array(solution.row_value) - self._rhs
        self._x = np.clip(solution.col_value, 0, 1)
        self.x, self.value = self._x.tolist(), highs.getObjectiveValue()
        return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def solve_for_changes(
        self, costs: Sequence[float], tight: Container[Row], seconds: float
    ) -> list[tuple[Row, float]] | None:
        """Solve with other costs, and with the rows of `tight` as equations. Keep only `x` of that.

        Return the rows that have a dual value, which may be negative, or None if the LP failed.
        """
        highs, value = self._highs, self.value
        duals, equations = self._duals, [i for i, row in enumerate(self.rows) if row in tight]
        self._set_costs(costs)
        for i in equations:
            highs.changeRowBounds(i, self._rhs[i], self._rhs[i])
        solved = self.solve(seconds)
        changes = [(row, y) for row, y in zip(self.rows, self._duals.tolist(), strict=True) if y]
        self._set_costs(self.costs)
        for i in equations:
            highs.changeRowBounds(i, self._rhs[i], np.inf)
        # Rows that either solution uses are not idle.
        self.value, self._duals = value, np.maximum(duals, self._duals)
        return changes if solved else None

    def dual_values(self) -> list[tuple[Row, float]]:
        """Return each row that has a positive dual value in the last solution, with that value."""
        used = np.flatnonzero((self._duals > _LEAST_DUAL_VALUE) & (self._duals < np.inf))
        values = self._duals[used].tolist()
        return [(self.rows[i], y) for i, y in zip(used.tolist(), values, strict=True)]

    def drop_idle_rows(self) -> None:
        """Delete the idle rows from the LP, if there are enough. Call it straight after `solve`."""
        self._idle = np.where(self._duals <= _IDLE_DUAL_VALUE, self._idle + 1, 0)
        idle = (self._idle >= _IDLE_ROUNDS) & (self._slacks > _LEAST_SLACK)
        count = int(idle.sum())
        if count > _LEAST_IDLE_SHARE * len(self.rows):
            self._highs.deleteRows(count, np.flatnonzero(idle).astype(np.int32))
            self.rows = [self.rows[i] for i in np.flatnonzero(~idle).tolist()]
            self._idle = self._idle[~idle]
            self._rhs = self._rhs[~idle]
            self._duals = self._duals[~idle]

    def _set_costs(self, costs: Sequence[float]) -> None:
        order = len(costs)
        self._highs.changeColsCost(order, np.arange(order, dtype=np.int32), np.array(costs))

    def _rebuild_pool(self) -> None:
        """Take the new rows into the pool, and thin it out if it is too large.

        Of its older half only rows that a proof has used stay, up to a quarter of the pool.
        """
        self._pool, self._unpooled = self._pool + self._unpooled, []
        if sum([len(row.columns) for row in self._pool]) > _MOST_POOLED_COEFFICIENTS:
            half = len(self._pool) // 2
            in_proofs = [row for row in self._pool[:half] if row.number is not None]
            self._pool = in_proofs[-half // 2 :] + self._pool[half:]
        self._matrix = _Matrix(self._pool)

    def _activate(self, rows: Sequence[Row]) -> None:
        if not rows:
            return
        new, upper = _Matrix(rows), np.full(len(rows), np.inf)
        status = self._highs.addRows(
            len(rows), new.rhs, upper, len(new.columns), new.starts, new.columns, new.entries
        )
        # If HiGHS refuses the rows, the LP goes on without them, which only weakens its bound.
        if status != highspy.HighsStatus.kError:
            self.rows += rows
            self._idle = np.concatenate([self._idle, np.zeros(len(rows))])
            self._rhs = np.concatenate([self._rhs, new.rhs])

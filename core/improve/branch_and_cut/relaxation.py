"""The LP in HiGHS, with a pool of rows that come and go."""

from collections.abc import Mapping, Sequence

import highspy
import numpy as np
from numpy.typing import NDArray

from core.improve.cuts.cut import Cut

_IDLE_ROUNDS = 3
_MOST_POOLED = 400_000
"""Coefficients."""


class Row:
    """A cut, with the floats that the LP sees."""

    __slots__ = ("columns", "cut", "entries", "length", "number", "rhs")

    def __init__(self, cut: Cut) -> None:
        self.cut = cut
        self.columns = np.array(list(cut.coefficients), dtype=np.int32)
        self.entries = np.array([float(a) for a in cut.coefficients.values()])
        self.rhs = float(cut.rhs)
        self.length = float(self.entries @ self.entries) ** 0.5 or 1.0
        self.number: int | None = None
        """Its place in the proof, once it has one."""


class _Matrix:
    def __init__(self, rows: Sequence[Row]) -> None:
        self.columns = np.concatenate([row.columns for row in rows])
        self.entries = np.concatenate([row.entries for row in rows])
        self.starts = np.cumsum([0, *(len(row.columns) for row in rows[:-1])], dtype=np.int32)
        self.rhs = np.array([row.rhs for row in rows])
        self.lengths = np.array([row.length for row in rows])

    def depths(self, x: NDArray[np.float64]) -> NDArray[np.float64]:
        sums = np.add.reduceat(self.entries * x[self.columns], self.starts)
        return np.asarray((self.rhs - sums) / self.lengths)


class Relaxation:
    """Minimise the cost over 0 <= x <= 1."""

    def __init__(self, costs: Sequence[float]) -> None:
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        order = len(costs)
        highs.addVars(order, np.zeros(order), np.ones(order))
        highs.changeColsCost(order, np.arange(order, dtype=np.int32), np.array(costs))
        self.rows: list[Row] = []
        self._pool: list[Row] = []
        self._unpooled: list[Row] = []
        self._matrix: _Matrix | None = None
        self._fixed: Mapping[int, bool] = {}
        self._idle = self._duals = self._slacks = self._rhs = np.zeros(0)
        self._x = np.zeros(order)
        self.x = [0.0] * order
        self.value = 0.0

    def add(self, cuts: Sequence[Cut]) -> None:
        self._unpooled += (rows := [Row(cut) for cut in cuts])
        self._activate(rows)

    def recall(self, most: int) -> int:
        """Brings back the rows of the pool that are most violated, and tells how many."""
        if len(self._unpooled) > len(self._pool) // 20:
            self._pool, self._unpooled = self._pool + self._unpooled, []
            if sum([len(row.columns) for row in self._pool]) > _MOST_POOLED:
                older = len(self._pool) // 2
                proven = [row for row in self._pool[:older] if row.number is not None]
                self._pool = proven[-older // 2 :] + self._pool[older:]
            self._matrix = _Matrix(self._pool)
        if self._matrix is None:
            return 0
        depths = self._matrix.depths(self._x)
        violated = np.flatnonzero(depths > 1e-3)
        chosen = violated[np.argsort(-depths[violated])[:most]]
        self._activate([self._pool[i] for i in chosen])
        return len(chosen)

    def fix(self, fixed: Mapping[int, bool]) -> None:
        changed = {v for v, _ in fixed.items() ^ self._fixed.items()}
        lower = np.array([float(fixed.get(v, False)) for v in changed])
        upper = np.array([float(fixed.get(v, True)) for v in changed])
        self._highs.changeColsBounds(len(changed), np.array([*changed], np.int32), lower, upper)
        self._fixed = fixed

    def solve(self, seconds: float) -> bool:
        """Tells whether it reached the optimum. The dual simplex method has a bound even if not."""
        highs = self._highs
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.run()
        solution = highs.getSolution()
        self._duals = np.array(solution.row_dual)
        self._slacks = np.array(solution.row_value) - self._rhs
        self._x = np.clip(solution.col_value, 0, 1)
        self.x, self.value = self._x.tolist(), highs.getObjectiveValue()
        return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def duals(self) -> list[tuple[Row, float]]:
        priced = np.flatnonzero((self._duals > 1e-12) & (self._duals < np.inf))
        return [
            (self.rows[i], y)
            for i, y in zip(priced.tolist(), self._duals[priced].tolist(), strict=True)
        ]

    def drop_idle_rows(self) -> None:
        """To be called straight after `solve`. Dropping has a price, so it waits for enough."""
        self._idle = (self._idle + 1) * (self._duals <= 1e-9)
        idle = (self._idle >= _IDLE_ROUNDS) & (self._slacks > 1e-6)
        if 4 * (count := int(idle.sum())) > len(self.rows):
            self._highs.deleteRows(count, np.flatnonzero(idle).astype(np.int32))
            self.rows = [
                row for row, gone in zip(self.rows, idle.tolist(), strict=True) if not gone
            ]
            self._idle, self._rhs, self._duals = (
                a[~idle] for a in (self._idle, self._rhs, self._duals)
            )

    def _activate(self, rows: Sequence[Row]) -> None:
        if not rows:
            return
        new, upper = _Matrix(rows), np.full(len(rows), np.inf)
        status = self._highs.addRows(
            len(rows), new.rhs, upper, len(new.columns), new.starts, new.columns, new.entries
        )
        if status != highspy.HighsStatus.kError:
            self.rows += rows
            self._idle = np.concatenate([self._idle, np.zeros(len(rows))])
            self._rhs = np.concatenate([self._rhs, new.rhs])

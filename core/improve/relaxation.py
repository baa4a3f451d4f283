"""The LP in HiGHS, with a pool of rows that come and go."""

from collections.abc import Iterator, Sequence

import highspy
import numpy as np

from core.improve.own_rows import OwnRow
from core.improve.rows import Cut

_IDLE_ROUNDS = 3


class Relaxation:
    """Minimise the cost over 0 <= x <= 1."""

    def __init__(self, costs: Sequence[float]) -> None:
        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        order = len(costs)
        highs.addVars(order, np.zeros(order), np.ones(order))
        highs.changeColsCost(order, np.arange(order, dtype=np.int32), np.array(costs))
        self.rows: list[Cut | OwnRow] = []
        self._idle = np.zeros(0)
        self._duals = np.zeros(0)
        self.x = [0.0] * order
        self.value = 0.0

    def add(self, rows: Sequence[Cut | OwnRow]) -> None:
        columns = np.array([v for row in rows for v in row.coefficients], dtype=np.int32)
        entries = np.array([float(a) for row in rows for a in row.coefficients.values()])
        starts = np.cumsum([0, *(len(row.coefficients) for row in rows)], dtype=np.int32)[:-1]
        lower, upper = np.array([float(row.rhs) for row in rows]), np.full(len(rows), np.inf)
        status = self._highs.addRows(
            len(rows), lower, upper, len(columns), starts, columns, entries
        )
        if status != highspy.HighsStatus.kError:
            self.rows += rows
            self._idle = np.concatenate([self._idle, np.zeros(len(rows))])

    def solve(self, seconds: float) -> bool:
        """Tells whether it reached the optimum. The dual simplex method has a bound even if not."""
        highs = self._highs
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.run()
        solution = highs.getSolution()
        self._duals = np.nan_to_num(np.array(solution.row_dual), posinf=0, neginf=0)
        self.x, self.value = np.clip(solution.col_value, 0, 1).tolist(), highs.getObjectiveValue()
        return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def duals(self) -> Iterator[tuple[Cut | OwnRow, float]]:
        return ((self.rows[i], float(self._duals[i])) for i in np.flatnonzero(self._duals > 0))

    def drop_idle_rows(self) -> None:
        self._idle = (self._idle + 1) * (self._duals <= 1e-9)
        basic = [
            status == highspy.HighsBasisStatus.kBasic
            for status in self._highs.getBasis().row_status
        ]
        idle = (self._idle >= _IDLE_ROUNDS) & np.array(basic, dtype=bool)
        self._highs.deleteRows(int(idle.sum()), np.flatnonzero(idle).astype(np.int32))
        self.rows = [row for row, gone in zip(self.rows, idle, strict=True) if not gone]
        self._idle = self._idle[~idle]

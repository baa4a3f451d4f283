"""Residual costs that fall without being visited."""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from attrs import frozen

from core.events import Exact
from core.float_keys import rough
from core.graph.bonds import Cycle

ZERO, ONE = Exact(0), Exact(1)


@frozen
class Raise:
    """How far y could rise, and all that happened there."""

    y: Exact
    tight: list[int]
    collided: list[Cycle]


class RunningInequality:
    """A run of inequalities, each a small change to the one before.

    Its clock is the sum of their y. Each vertex and cycle has an alarm, set to the clock's value
    at which it becomes tight or its handles collide.
    """

    def __init__(self, credit: list[Exact]) -> None:
        self._credit = credit
        self.coefficients: dict[int, Exact] = {}
        self.clock = ZERO
        self._alarms: list[tuple[float, Exact, int, int | Cycle]] = []
        self._current_alarm: dict[int | Cycle, int] = {}
        self._alarms_set = 0

    def set_coefficient(self, v: int, coefficient: Exact) -> None:
        """Change the rate at which v pays from now on, but not what it has paid."""
        if self.clock:
            self._credit[v] += (coefficient - self.coefficients.get(v, ZERO)) * self.clock
        if coefficient:
            self.coefficients[v] = coefficient
        else:
            del self.coefficients[v]

    def restart(self) -> None:
        """Collect what has been paid, and go on from the empty inequality."""
        credit, clock = self._credit, self.clock
        for v, coefficient in self.coefficients.items() if clock else ():
            credit[v] -= clock if coefficient is ONE else coefficient * clock
        self.coefficients, self.clock = {}, ZERO
        self._alarms, self._current_alarm = [], {}

    def open_with(self, residuals: dict[int, Exact]) -> None:
        """After a restart, give these the coefficient 1. Only the first alarms can matter at once,
        so whoever revises the row must set the others."""
        least = min(residuals.values())
        self.coefficients = dict.fromkeys(residuals, ONE)
        for v, residual in residuals.items():
            if residual == least:
                self.set_alarm(v, residual, ONE)

    def set_alarm(self, subject: int | Cycle, gap: Exact, rate: Exact) -> None:
        """Ring when a gap that closes at this rate is gone. Replaces any earlier alarm."""
        if rate > ZERO:
            self._alarms_set += 1
            self._current_alarm[subject] = self._alarms_set
            time = self.clock + (gap if rate is ONE else gap / rate)
            heappush(self._alarms, (rough(time), time, self._alarms_set, subject))
        else:
            self._current_alarm.pop(subject, None)

    def raise_y(self) -> Raise:
        """Advance to the first alarm."""
        tight: list[int] = []
        collided: list[Cycle] = []
        start, alarms, current = self.clock, self._alarms, self._current_alarm
        if len(alarms) > 1.5 * len(current) + 100:
            # Sweeping away the alarms that were replaced is cheaper than popping them.
            alarms[:] = [alarm for alarm in alarms if current.get(alarm[3]) == alarm[2]]
            heapify(alarms)
        while alarms and (not (tight or collided) or alarms[0][1] == self.clock):
            _, time, serial, subject = heappop(alarms)
            if self._current_alarm.get(subject) != serial:
                continue
            del self._current_alarm[subject]
            if isinstance(subject, int):
                tight.append(subject)
            elif subject.alive:
                collided.append(subject)
            else:
                continue
            self.clock = time
        return Raise(self.clock - start, sorted(tight), collided)


class Dual:
    """The residual costs. Diamonds and sparsity inequalities alternate, so each has its row."""

    def __init__(self, costs: Sequence[Exact]) -> None:
        self._credit = list(costs)
        self.diamond = RunningInequality(self._credit)
        self.sparsity = RunningInequality(self._credit)

    def residual(self, v: int) -> Exact:
        residual = self._credit[v]
        if (coefficient := self.diamond.coefficients.get(v)) is not None:
            residual -= coefficient * self.diamond.clock
        if (coefficient := self.sparsity.coefficients.get(v)) is not None:
            residual -= coefficient * self.sparsity.clock
        return residual

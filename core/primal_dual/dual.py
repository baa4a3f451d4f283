"""The residual costs, and how far the dual value y of an inequality can rise.

When y rises, the residual cost of each vertex v falls by its coefficient a(v) times y. The rise
stops when a vertex becomes tight (Section 5.1 of the paper) or when the two handles of a cycle
collide, that is, when the least residual costs in them become equal (Section 5.2.4). A sparsity
inequality covers the whole graph, so visiting each of its vertices in every iteration would be
quadratic. The way around that is our own.

A series is a sequence of inequalities of one kind, each given as changes to the last. Its
cumulative y is the sum of their dual values. Residual costs are not stored, but computed from

    residual(v) = offset(v) - a(v) * cumulative y,

with one such product for each of the two series: the diamond inequalities, blended or not, and the
sparsity inequalities. Raising y then changes a single number. When a coefficient changes, the
offset changes so that the residual cost does not.

The deadline of a vertex is the cumulative y at which it becomes tight, and that of a cycle is the
cumulative y at which its handles collide. A deadline holds until a coefficient changes, or the
other series lowers the residual cost; the caller must then set it again. The deadlines are in a
heap, so an iteration takes logarithmic amortised time for each one that is set or reached.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from attrs import frozen

from core.events import Exact
from core.float_keys import float_key
from core.graph.bonds import Cycle

ZERO = Exact(0)
ONE = Exact(1)
"""The most common coefficient. A test for this very object saves exact multiplications."""

# The heap is rebuilt without its stale entries, which is cheaper than popping them, once it has
# more than this many entries for each live deadline, plus this many spare ones.
_HEAP_ENTRIES_PER_DEADLINE = 1.5
_SPARE_HEAP_ENTRIES = 100


@frozen
class DualStep:
    """The dual value of one inequality, with the vertices and cycles that stopped its rise."""

    y: Exact
    tight: list[int]
    collided: list[Cycle]


class SeriesState:
    """The current inequality of a series, with the cumulative y and the deadlines."""

    def __init__(self, offsets: list[Exact]) -> None:
        self._offsets = offsets
        self.coefficients: dict[int, Exact] = {}
        """The coefficients that are not 0."""
        self.cumulative_y = ZERO
        self._heap: list[tuple[float, Exact, int, int | Cycle]] = []
        """Each entry is a deadline, as a float and exactly, its serial number, and its subject."""
        self._live_serial: dict[int | Cycle, int] = {}
        """The serial number of each subject's deadline. Its other entries in the heap are stale."""
        self._last_serial = 0

    def set_coefficient(self, v: int, coefficient: Exact) -> None:
        """Change the coefficient of v for the inequalities to come. Its residual cost stays.

        The coefficient must differ from the current one. The caller must then set the deadline.
        """
        if self.cumulative_y:
            self._offsets[v] += (coefficient - self.coefficients.get(v, ZERO)) * self.cumulative_y
        if coefficient:
            self.coefficients[v] = coefficient
        else:
            del self.coefficients[v]

    def restart(self) -> None:
        """Begin a new series, with no coefficients and no deadlines. The residual costs stay."""
        offsets, y = self._offsets, self.cumulative_y
        if y:
            for v, coefficient in self.coefficients.items():
                offsets[v] -= y if coefficient is ONE else coefficient * y
        self.coefficients = {}
        self.cumulative_y = ZERO
        self._heap = []
        self._live_serial = {}

    def start_with_ones(self, residuals: dict[int, Exact]) -> None:
        """Give the coefficient 1 to vertices with these residual costs, just after `restart`.

        Only the cheapest of them can stop the next rise of y, so only those get a deadline. A
        caller that continues the series after that rise must set the deadlines of the others.
        """
        least = min(residuals.values())
        self.coefficients = dict.fromkeys(residuals, ONE)
        for v, residual in residuals.items():
            if residual == least:
                self.set_deadline(v, residual, ONE)

    def set_deadline(self, subject: int | Cycle, gap: Exact, rate: Exact) -> None:
        """Set the deadline of a vertex or cycle to when `gap`, falling at `rate`, reaches 0.

        This replaces any earlier deadline. If the rate is not positive, the subject has none.
        """
        if rate > ZERO:
            self._last_serial += 1
            self._live_serial[subject] = self._last_serial
            deadline = self.cumulative_y + (gap if rate is ONE else gap / rate)
            heappush(self._heap, (float_key(deadline), deadline, self._last_serial, subject))
        else:
            self._live_serial.pop(subject, None)

    def clear_deadline(self, subject: int | Cycle) -> None:
        """Remove the deadline of a vertex or cycle, if it has one."""
        self._live_serial.pop(subject, None)

    def raise_y(self) -> DualStep:
        """Advance the cumulative y to the earliest deadline, of which there must be one.

        Return the size of the rise, with all that falls due there.
        """
        heap, live_serial = self._heap, self._live_serial
        if len(heap) > _HEAP_ENTRIES_PER_DEADLINE * len(live_serial) + _SPARE_HEAP_ENTRIES:
            self._drop_stale_entries()
        tight: list[int] = []
        collided: list[Cycle] = []
        y_before = self.cumulative_y
        while heap:
            if (tight or collided) and heap[0][1] != self.cumulative_y:
                break
            _, deadline, serial, subject = heappop(heap)
            if live_serial.get(subject) != serial:
                continue
            del live_serial[subject]
            if isinstance(subject, int):
                tight.append(subject)
            elif subject.alive:
                collided.append(subject)
            else:
                continue
            self.cumulative_y = deadline
        return DualStep(self.cumulative_y - y_before, sorted(tight), collided)

    def _drop_stale_entries(self) -> None:
        heap, live_serial = self._heap, self._live_serial
        heap[:] = [entry for entry in heap if live_serial.get(entry[3]) == entry[2]]
        heapify(heap)


class ResidualCosts:
    """The residual costs of all vertices, and the two series that lower them.

    Algorithm 3 switches between diamond and sparsity inequalities. With a series for each, the
    large sparsity inequality need not be built again after a diamond inequality.
    """

    def __init__(self, costs: Sequence[Exact]) -> None:
        self._offsets = list(costs)
        self.diamond_series = SeriesState(self._offsets)
        self.sparsity_series = SeriesState(self._offsets)

    def residual(self, v: int) -> Exact:
        """Return the cost of v, less its coefficient times y for every inequality so far."""
        residual = self._offsets[v]
        if (coefficient := self.diamond_series.coefficients.get(v)) is not None:
            residual -= coefficient * self.diamond_series.cumulative_y
        if (coefficient := self.sparsity_series.coefficients.get(v)) is not None:
            residual -= coefficient * self.sparsity_series.cumulative_y
        return residual

"""Compute the ratio of every inequality, for finished, unfinished and faulty traces alike.

The ratio of an inequality is its left-hand side at the set X that the run builds, divided by its
right-hand side. The paper's approximation guarantees follow from a bound on every ratio (Lemmas
5.6, 6.4 and 6.5). The ratios here are for display; the checker computes its own.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from core.events import Exact, InequalityAdded, InequalityKind
from tracer.replay.figures import is_within
from tracer.replay.replay import Replay
from tracer.verify.ratio_bounds import Bound, ratio_bound


class RatioRow(NamedTuple):
    """One row of the table of ratios: an inequality, its dual value, its ratio and the bound."""

    iteration: int
    seq: int
    event: InequalityAdded
    y: Exact
    left_side: Exact
    ratio: Exact | None
    """None if the right-hand side is not positive, which only a faulty trace has."""
    bound: Bound

    @property
    def exceeded(self) -> bool:
        """Whether the ratio is above the paper's bound."""
        return self.ratio is not None and not is_within(self.ratio, self.bound)


class Ratios:
    """The table of ratios, at X as the paper's run leaves it, or as it is where the trace ends."""

    def __init__(self, replay: Replay) -> None:
        self._history = history = replay.history
        self.final = replay.paper_run_is_over
        """Whether the paper's run is over, so that X and the ratios will not change."""
        # Another thread may still be appending, so everything is taken as of this snapshot.
        last = replay.state_at(-1)
        self._start = replay.start
        ledger = history.state.ledger
        left_sides = ledger.left_hand_sides(set(last.chosen))
        self._left_sides = list(islice(left_sides, last.inequality_count))
        self._values = [
            left_side / event.rhs if event.rhs > 0 else None
            for left_side, event in zip(self._left_sides, ledger.inequalities, strict=False)
        ]
        limits = {kind: Exact(float(self._bound(kind))) for kind in list(ledger.series)}
        shares = [
            (value or 0) / limits[event.kind]
            for value, event in zip(self._values, ledger.inequalities, strict=False)
        ]
        self.worst_first: Sequence[int] = sorted(
            range(len(shares)), key=shares.__getitem__, reverse=True
        )
        """The positions of the rows, in decreasing order of ratio divided by bound."""

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, position: int) -> RatioRow:
        ledger = self._history.state.ledger
        event = ledger.inequalities[position]
        return RatioRow(
            iteration=position + 1,
            seq=self._history.inequality_times[position],
            event=event,
            y=ledger.ys[position],
            left_side=self._left_sides[position],
            ratio=self._values[position],
            bound=self._bound(event.kind),
        )

    def __iter__(self) -> Iterator[RatioRow]:
        return map(self.__getitem__, range(len(self)))

    def _bound(self, kind: InequalityKind) -> Bound:
        return ratio_bound(self._start.algorithm, kind, self._start.vertices)

"""The ratio of every inequality, for finished, unfinished and faulty traces alike."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from core.events import Exact, InequalityAdded, InequalityKind
from tracer.replay.replay import Replay
from tracer.verify.ratio_bounds import Bound, ratio_bound


class RatioRow(NamedTuple):
    iteration: int
    seq: int
    event: InequalityAdded
    y: Exact
    ratio: Exact | None
    """None if the right-hand side is not positive, which only a faulty trace has."""
    bound: Bound

    @property
    def exceeded(self) -> bool:
        return self.ratio is not None and not self.bound.allows(self.ratio)


class Ratios:
    """Left-hand sides are taken at X as the paper's run leaves it, or as it is so far."""

    def __init__(self, replay: Replay) -> None:
        self._index = index = replay.history
        self.final = replay.finished or index.improvement_start < len(replay)
        last = replay.state_at(-1)
        ledger, start = index.state.ledger, replay.start
        self._algorithm, self._order = start.algorithm, start.vertices
        totals = islice(ledger.left_hand_sides(set(last.chosen)), last.inequalities)
        pairs = zip(totals, ledger.inequalities, strict=False)
        self._values = [total / event.rhs if event.rhs > 0 else None for total, event in pairs]
        limits = {kind: Exact(float(self._bound(kind))) for kind in list(ledger.series)}
        shares = [
            (value or 0) / limits[event.kind]
            for value, event in zip(self._values, ledger.inequalities, strict=False)
        ]
        self.worst_first: Sequence[int] = sorted(
            range(len(shares)), key=shares.__getitem__, reverse=True
        )
        """Positions, by the share of its bound that each ratio takes."""

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, position: int) -> RatioRow:
        ledger, seq = self._index.state.ledger, self._index.inequality_times[position]
        event, y = ledger.inequalities[position], ledger.ys[position]
        return RatioRow(
            position + 1, seq, event, y, self._values[position], self._bound(event.kind)
        )

    def __iter__(self) -> Iterator[RatioRow]:
        return map(self.__getitem__, range(len(self)))

    def _bound(self, kind: InequalityKind) -> Bound:
        return ratio_bound(self._algorithm, kind, self._order)

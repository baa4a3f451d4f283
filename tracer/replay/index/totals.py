"""A running total whose value after any number of changes can be looked up, in little memory.

Storing every total would create a new number for each of millions of changes. The amounts are
vertex costs, which exist anyway, so we keep references to those and store only an occasional total.
"""

from core.events import Exact

_CHANGES_PER_CHECKPOINT = 32


class RunningTotal:
    """A total that starts at 0. `last` is its current value."""

    def __init__(self) -> None:
        self.last = Exact(0)
        self._amounts: list[Exact] = []
        self._negated = bytearray()
        self._checkpoints = [self.last]

    def add(self, amount: Exact, *, negated: bool = False) -> None:
        """Add an amount, or subtract it if `negated`, which saves storing a new number."""
        self.last = self.last - amount if negated else self.last + amount
        self._amounts.append(amount)
        self._negated.append(negated)
        if len(self._amounts) % _CHANGES_PER_CHECKPOINT == 0:
            self._checkpoints.append(self.last)

    def after(self, changes: int) -> Exact:
        """Return what the total was after this many changes."""
        checkpoint = changes // _CHANGES_PER_CHECKPOINT
        total = self._checkpoints[checkpoint]
        for i in range(checkpoint * _CHANGES_PER_CHECKPOINT, changes):
            total = total - self._amounts[i] if self._negated[i] else total + self._amounts[i]
        return total

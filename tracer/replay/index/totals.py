"""A total that changes millions of times."""

from core.events import Exact

_STRIDE = 32


class RunningTotal:
    """Keeps the changes, which are numbers that exist anyway, and only every few totals."""

    def __init__(self) -> None:
        self.last = Exact(0)
        self._amounts: list[Exact] = []
        self._negated = bytearray()
        self._totals = [self.last]

    def add(self, amount: Exact, *, negated: bool = False) -> None:
        self.last = self.last - amount if negated else self.last + amount
        self._amounts.append(amount)
        self._negated.append(negated)
        if len(self._amounts) % _STRIDE == 0:
            self._totals.append(self.last)

    def after(self, changes: int) -> Exact:
        total = self._totals[changes // _STRIDE]
        for i in range(changes - changes % _STRIDE, changes):
            total = total - self._amounts[i] if self._negated[i] else total + self._amounts[i]
        return total

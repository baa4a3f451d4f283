"""Which iteration an event belongs to, in sound and faulty traces alike."""

from core import events
from core.events import Event


class Iterations:
    """An iteration opens with the first that it has of: branch vertices, support, inequality."""

    def __init__(self) -> None:
        self.count = 0
        self._step = 3

    def opens_one(self, event: Event) -> bool:
        """Takes each event in turn."""
        match event:
            case events.ReductionApplied(kind="afresh"):
                step = 1
            case events.SupportChosen():
                step = 2
            case events.InequalityAdded():
                step = 3
            case _:
                return False
        opens, self._step = step <= self._step, step
        self.count += opens
        return opens

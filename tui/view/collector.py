"""Keeps full garbage collections, which take longer than a step may, out of the user's way."""

import gc

from tui.view.session import Session

_MOST_BUSY_TICKS = 60


class IdleCollector:
    """Call it every second. It collects once the user rests, or has not for a minute."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._seen = session.now
        self._busy_ticks = 1
        young, middle, _ = gc.get_threshold()
        gc.set_threshold(young, middle, 2**30)

    def __call__(self) -> None:
        resting, self._seen = self._seen is self._session.now, self._session.now
        self._busy_ticks += bool(self._busy_ticks) or not resting
        if (resting and self._busy_ticks) or self._busy_ticks > _MOST_BUSY_TICKS:
            self._busy_ticks = 0
            gc.collect()

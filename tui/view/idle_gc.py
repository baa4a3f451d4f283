"""Postpones full garbage collections until the user pauses, since one would make a step lag."""

import gc

from tui.view.session import Session

_MAX_DELAY_TICKS = 60
_NEVER_THRESHOLD = 2**30


class IdleGarbageCollector:
    """Turns off Python's automatic full collections, and runs them from `tick` instead."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._last_moment = session.moment
        self._ticks_due = 1
        """For how many ticks a collection has been due. It is 0 if none is."""
        young, middle, _ = gc.get_threshold()
        gc.set_threshold(young, middle, _NEVER_THRESHOLD)

    def tick(self) -> None:
        """Collect if the user has moved and now rests, or has not rested for a minute.

        This is to be called once a second.
        """
        moved = self._last_moment is not self._session.moment
        self._last_moment = self._session.moment
        if not moved and not self._ticks_due:
            return
        self._ticks_due += 1
        if not moved or self._ticks_due > _MAX_DELAY_TICKS:
            self._ticks_due = 0
            gc.collect()

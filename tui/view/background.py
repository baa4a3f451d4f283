"""Computes what a screen shows in a thread, so that keys work meanwhile however long it takes."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from threading import Thread
from time import monotonic
from typing import Generic, TypeVar

from textual.widget import Widget

Request = TypeVar("Request")
Result = TypeVar("Result")

_PATIENCE_SECONDS = 0.25
"""How long the next key may have to wait for a result."""
_REST_FACTOR = 5
"""After a computation, a rest of this many times its length leaves time for reading the trace."""


class Background(Generic[Request, Result]):
    """Computes the result of the latest request, one at a time, and then calls `done`.

    A request that is replaced before its turn is skipped, and the result of one that is replaced
    during its turn is dropped.
    """

    def __init__(
        self,
        owner: Widget,
        compute: Callable[[Request], Result],
        done: Callable[[Result], object],
    ) -> None:
        self._owner = owner
        self._compute = compute
        self._done = done
        self._request: Request | None = None
        self._idle = asyncio.Event()
        self._idle.set()
        self._rested_at = 0.0

    @property
    def is_busy(self) -> bool:
        """Whether the result of the latest request is still to come."""
        return not self._idle.is_set()

    @property
    def is_rested(self) -> bool:
        """Whether there is time for a request that the user has not asked for."""
        return not self.is_busy and monotonic() > self._rested_at

    def request(self, request: Request) -> None:
        """Have a result computed, unless the latest request was the same."""
        if request != self._request:
            self._request = request
            if not self.is_busy:
                self._idle.clear()
                self._owner.run_worker(self._work())

    async def wait_briefly(self) -> None:
        """Wait for a result that comes quickly, so that a key which is typed ahead acts on it."""
        with suppress(asyncio.TimeoutError):
            await asyncio.wait_for(self._idle.wait(), _PATIENCE_SECONDS)

    async def _work(self) -> None:
        while (request := self._request) is not None:
            began = monotonic()
            future: Future[Result] = Future()
            future.set_running_or_notify_cancel()
            # Python would wait for a thread of `asyncio.to_thread` before it exits.
            Thread(target=self._fulfil, args=(future, request), daemon=True).start()
            result = await asyncio.wrap_future(future)
            if request == self._request:
                self._rested_at = monotonic() + _REST_FACTOR * (monotonic() - began)
                self._idle.set()
                self._done(result)
                return

    def _fulfil(self, future: Future[Result], request: Request) -> None:
        try:
            future.set_result(self._compute(request))
        except Exception as error:
            future.set_exception(error)

"""Branch and cut in a worker process, where it has a core of its own and can be killed.

The parent sends the parts, the costs of their incumbents and the deadline, and later each lower
cost that its local search finds. The worker sends lists of updates, and None when it has finished.
It sends a string to say why one of its loops cannot be compiled.
"""

import gc
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from time import monotonic, time

from attrs import evolve

from core.events import Exact
from core.improve.parts import Part
from core.improve.proof.updates import Update
from tracer.run.compiling import compiling, warn_once
from tracer.system.processes import PROCESS_GONE_ERRORS, Child, Parent

_BATCH_SECONDS = 0.02
"""The worker collects updates for this long before it sends them."""


class BoundWorker:
    """The parent's end. The process starts at once, to load its libraries in the meantime."""

    def __init__(self) -> None:
        self.ended = False
        """Whether the worker has finished or failed. Its last updates may still be unread."""
        self._failure: str | None = None
        self._compiler_failure: str | None = None
        self._closing = self._listening = False
        self._batches: SimpleQueue[list[tuple[int, Update]]] = SimpleQueue()
        self._thread: Thread | None = None
        self._child: Child | None = None
        try:
            self._child = Child(__name__)
        except OSError as error:
            self.ended, self._failure = True, f"its process cannot be started ({error})"

    def begin(self, parts: Sequence[Part], costs: Sequence[Exact], seconds: float) -> None:
        """Hand over the work. A thread sends it, since the worker may not be reading yet."""
        self._costs_sent = list(costs)
        if self._child is not None:
            # A copy of a part lacks its cached properties, and so pickles smaller.
            task = [evolve(part) for part in parts], list(costs)
            self._thread = Thread(
                target=self._listen, args=[self._child, task, time() + seconds], daemon=True
            )
            self._thread.start()

    def lower_incumbent_cost(self, number: int, cost: Exact) -> None:
        """Tell the worker of a part's cheaper incumbent, if it has received its task by now."""
        if self._child is not None and self._listening and cost < self._costs_sent[number]:
            self._costs_sent[number] = cost
            with suppress(*PROCESS_GONE_ERRORS):
                self._child.send((number, cost))

    def updates(self, wait: float = 0) -> Iterator[tuple[int, Update]]:
        """Yield the updates that have come, waiting up to `wait` seconds for the first."""
        with suppress(Empty):
            yield from self._batches.get(timeout=wait)
            for _ in range(self._batches.qsize()):
                yield from self._batches.get_nowait()

    def close(self) -> None:
        """Kill the worker, and warn if it had failed."""
        self._closing = True
        if self._child is not None:
            self._child.kill()
            if self._thread is not None:
                self._thread.join()
            self._child.release()
        if self._compiler_failure is not None:
            warn_once(self._compiler_failure)
        if self._failure is not None:
            text = f"the search for a higher bound failed: {self._failure}"
            warnings.warn(text, RuntimeWarning, stacklevel=1)

    def _listen(self, child: Child, task: object, deadline: float) -> None:
        try:
            child.send((task, deadline))
            self._listening = True
            while (message := child.receive()) is not None:
                if isinstance(message, str):
                    self._compiler_failure = message
                else:
                    self._batches.put(message)
        except PROCESS_GONE_ERRORS:
            self._failure = None if self._closing else child.why_it_ended()
        self.ended = True


def _serve(parent: Parent) -> None:
    """Be the worker. Only this process imports the LP solver."""
    from core.improve.scheduler import bound_parts
    from core.improve.settings import SearchSettings

    (parts, costs), deadline = parent.receive()
    gc.freeze()
    gc.enable()
    batch, sent = [], 0.0
    for number, update in bound_parts(parts, costs, deadline - time(), SearchSettings()):
        if update is not None:
            batch.append((number, update))
        if batch and (update is None or monotonic() - sent > _BATCH_SECONDS):
            parent.send(batch)
            batch, sent = [], monotonic()
        while parent.has_sent():
            number, cost = parent.receive()
            costs[number] = cost
    parent.send(batch)
    parent.send(None)


if __name__ == "__main__":
    connection = Parent()
    with compiling(report=connection.send):
        _serve(connection)

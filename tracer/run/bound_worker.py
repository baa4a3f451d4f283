"""The search for bounds in a process of its own, where it has a core and can be killed."""

import gc
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from time import monotonic, time

from attrs import evolve

from core.events import Exact
from core.improve.branch_and_cut.updates import News
from core.improve.parts import Part
from tracer.system.processes import GONE, Child, Parent

_BATCH_SECONDS = 0.02


class Prover:
    """It starts at once, so that it has its libraries loaded when the parts are ready."""

    def __init__(self) -> None:
        self.ended = False
        self._failure: str | None = None
        self._closing = self._listening = False
        self._batches: SimpleQueue[list[tuple[int, News]]] = SimpleQueue()
        self._thread: Thread | None = None
        self._child: Child | None = None
        try:
            self._child = Child(__name__)
        except OSError as error:
            self.ended, self._failure = True, f"its process cannot be started ({error})"

    def begin(self, parts: Sequence[Part], costs: Sequence[Exact], seconds: float) -> None:
        self._told = list(costs)
        if self._child is not None:
            task = [evolve(part) for part in parts], list(costs)
            self._thread = Thread(
                target=self._listen, args=[self._child, task, time() + seconds], daemon=True
            )
            self._thread.start()

    def lower_cost(self, number: int, cost: Exact) -> None:
        """Until it has its task, it is not told."""
        if self._child is not None and self._listening and cost < self._told[number]:
            self._told[number] = cost
            with suppress(*GONE):
                self._child.send((number, cost))

    def news(self, patience: float = 0) -> Iterator[tuple[int, News]]:
        """All that has come. It waits this long for the first."""
        with suppress(Empty):
            yield from self._batches.get(timeout=patience)
            for _ in range(self._batches.qsize()):
                yield from self._batches.get_nowait()

    def close(self) -> None:
        self._closing = True
        if self._child is not None:
            self._child.kill()
            if self._thread is not None:
                self._thread.join()
            self._child.release()
        if self._failure is not None:
            text = f"the search for a higher bound failed: {self._failure}"
            warnings.warn(text, RuntimeWarning, stacklevel=1)

    def _listen(self, child: Child, task: object, due: float) -> None:
        try:
            child.send((task, due))
            self._listening = True
            while (batch := child.receive()) is not None:
                self._batches.put(batch)
        except GONE:
            self._failure = None if self._closing else child.why_it_ended()
        self.ended = True


def _serve(parent: Parent) -> None:
    from core.improve.branch_and_cut.scheduler import news_of

    (parts, costs), due = parent.receive()
    gc.freeze()
    gc.enable()
    batch, sent = [], 0.0
    for number, news in news_of(parts, costs, due - time()):
        batch += [] if news is None else [(number, news)]
        if batch and (news is None or monotonic() - sent > _BATCH_SECONDS):
            parent.send(batch)
            batch, sent = [], monotonic()
        while parent.has_sent():
            number, cost = parent.receive()
            costs[number] = cost
    parent.send(batch)
    parent.send(None)


if __name__ == "__main__":
    _serve(Parent())

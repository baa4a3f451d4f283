"""One thread reads and indexes a trace; another hands its lines to the checker."""

import gc
import io
import os
from threading import Event, Thread
from time import monotonic
from typing import IO, cast

from tracer.log.reader import TraceReader
from tracer.replay.queries.ratios import Ratios
from tracer.replay.replay import Replay
from tracer.run.checker_process import CheckerProcess, CheckerProgress
from tracer.run.tail import Tail
from tracer.system.errors import InputError
from tracer.system.processes import GONE

_BATCH = 2000
_IDLE_SECONDS = 0.02


class LiveTrace:
    """Its attributes only ever move forward, and may be read from any thread at any time."""

    def __init__(
        self, file: io.FileIO, name: str, *, follow: bool = False, audit: bool = False
    ) -> None:
        self.name, self.follow, self.audit = name, follow, audit
        self._closed = Event()
        self._file = file
        tail = Tail(file, lambda: follow and not (self.replay.finished or self._closed.is_set()))
        self._reader = TraceReader(cast("IO[bytes]", tail), name)
        self._size = os.fstat(file.fileno()).st_size
        self.replay: Replay = Replay(self._reader.decoder)
        self.error: InputError | None = None
        """Why the rest of the trace cannot be read."""
        self.findings = CheckerProgress()
        self.failure: str | None = None
        """Why the checker gave no verdict."""
        self.ratios: Ratios | None = None
        self.begun, self.read, self.checked = Event(), Event(), Event()
        """Set at the first event or failure, at the end of the input, and at the verdict."""
        self._checker = CheckerProcess()
        for work in (self._read, self._check):
            Thread(target=work, daemon=True).start()

    @property
    def share_read(self) -> float | None:
        """None for a pipe or a growing file."""
        known = self._size and not self.follow
        return min(self._reader.position / self._size, 1) if known else None

    def close(self) -> None:
        self._closed.set()
        self._checker.kill()

    def _read(self) -> None:
        try:
            for line in self._reader:
                self.replay.append(line)
                if line.number % _BATCH == 0:
                    # The index is no garbage, and a collector that walks it stalls every thread.
                    gc.freeze()
                if not self.begun.is_set():
                    self.begun.set()
                if self._closed.is_set():
                    return
        except InputError as error:
            self.error = error
        except MemoryError:
            self.error = InputError(self.name, None, "there is no memory for the rest")
        finally:
            self._file.close()
            if len(self.replay) and not self._closed.is_set():
                self.ratios = Ratios(self.replay)
            if len(self.replay) > _BATCH:
                gc.freeze()
            self.read.set()
            self.begun.set()

    def _check(self) -> None:
        try:
            self.findings = self._checker.begin(self.name, audit=self.audit)
            self._feed_checker()
            self.findings = self._checker.end(self.error, cut=self._reader.cut)
        except GONE:
            why = "it was stopped" if self._closed.is_set() else self._checker.why_it_ended()
            self.failure = f"the checker's process ended early ({why}): run diamonds check"
        finally:
            self._checker.release()
            self.checked.set()

    def _feed_checker(self) -> None:
        fed = rated = 0
        rate_after = 0.0
        while not self._closed.is_set():
            ended, length = self.read.is_set(), len(self.replay)
            # The lines that declare the graph are long, and each batch is copied several times.
            most = _BATCH if fed > self.replay.history.declaration_end else _BATCH // 30
            if batch := range(fed, min(length, fed + most)):
                self.findings = self._checker.feed(*self.replay.lines(batch))
                fed = batch.stop
            elif ended:
                return
            elif rated < length and (began := monotonic()) > rate_after and not self.share_read:
                # A trace that is still being written has the ratios of X so far.
                ratios, rated = Ratios(self.replay), length
                self.ratios = self.ratios if self.ratios and self.ratios.final else ratios
                rate_after = monotonic() + 10 * (monotonic() - began)
            else:
                self._closed.wait(_IDLE_SECONDS)

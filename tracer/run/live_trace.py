"""Reads, indexes and checks a trace in the background, while the replay app shows it.

One thread reads the file or pipe into a `Replay`. A second thread takes the lines from that replay,
which stores them compressed, and passes them to the checker's process one batch at a time. So a
checker that falls behind neither slows the reading nor piles up a second copy of the trace.
"""

import gc
import io
import os
from threading import Event, Thread
from time import monotonic
from typing import IO, cast

from tracer.log.reader import TraceReader
from tracer.replay.queries.ratios import Ratios
from tracer.replay.replay import Replay
from tracer.run.checker_process import CheckerProcess, CheckerProgress, NoVerdictError
from tracer.run.tail import Tail
from tracer.system.errors import InputError

_BATCH_LINES = 2000
"""How many lines go to the checker between two updates of its progress."""
_DECLARATION_BATCH_LINES = 66
"""The same for the lines that declare the graph. They are long, and a batch is copied often."""
_FREEZE_EVERY_LINES = 2000
"""How often the growing index is hidden from the garbage collector."""
_IDLE_SECONDS = 0.02
"""How long the checking thread sleeps when it has no new lines."""
_RATIOS_PAUSE_FACTOR = 10
"""After computing the ratios of a growing trace, wait this many times as long as that took."""


class LiveTrace:
    """A trace that is being read and checked. Creating it starts the work, and `close` stops it.

    Any thread may read the public attributes at any time: they only gain information. With
    `follow`, reading waits at the end of the file until the run has finished.
    """

    def __init__(
        self, file: io.FileIO, name: str, *, follow: bool = False, audit: bool = False
    ) -> None:
        self.name = name
        self.follow = follow
        self.audit = audit
        self._closed = Event()
        self._file = file
        tail = Tail(file, self._expects_more)
        self._reader = TraceReader(cast("IO[bytes]", tail), name)
        self.is_live = follow or not file.seekable()
        """Whether the run may be going on while its trace is read."""
        self._size = os.fstat(file.fileno()).st_size
        self.replay: Replay = Replay(self._reader.decoder)
        """The events that have been read so far."""
        self.error: InputError | None = None
        """Why the rest of the trace cannot be read."""
        self.findings = CheckerProgress()
        """What the checker has found so far."""
        self.failure: str | None = None
        """Why the checker gave no verdict."""
        self.ratios: Ratios | None = None
        """The ratio of each inequality, or None until they have been computed."""
        self.begun = Event()
        """Set once the first event has been read, or reading has ended without one."""
        self.read = Event()
        """Set once reading has ended."""
        self.checked = Event()
        """Set once the checker has given its verdict, or has failed."""
        self._checker = CheckerProcess(name, audit=audit, already_read=True)
        for work in (self._read, self._check):
            Thread(target=work, daemon=True).start()

    @property
    def share_read(self) -> float | None:
        """The fraction of the file that has been read, or None for a pipe or a growing file."""
        if self.follow or not self._size:
            return None
        return min(self._reader.position / self._size, 1)

    def close(self) -> None:
        """Tell both threads to stop, and kill the checker's process."""
        self._closed.set()
        self._checker.kill()

    def _expects_more(self) -> bool:
        return self.follow and not self.replay.finished and not self._closed.is_set()

    def _read(self) -> None:
        """Read the whole trace into the replay. This is the reading thread."""
        try:
            for line in self._reader:
                self.replay.append(line)
                if line.number % _FREEZE_EVERY_LINES == 0:
                    # A collection that walked the whole index would stall every thread.
                    gc.freeze()
                if not self.begun.is_set():
                    self.begun.set()
                if self._closed.is_set():
                    return
        except InputError as error:
            self.error = error
        except MemoryError:
            self.error = InputError(self.name, None, "there is not enough memory to read the rest")
        finally:
            self._file.close()
            if len(self.replay) and not self._closed.is_set():
                self.ratios = Ratios(self.replay)
            if len(self.replay) > _FREEZE_EVERY_LINES:
                gc.freeze()
            self.read.set()
            self.begun.set()

    def _check(self) -> None:
        """Have the whole trace checked. This is the checking thread."""
        try:
            self._feed_checker()
            self.findings = self._checker.finish(self.error, truncated=self._reader.truncated)
        except NoVerdictError as error:
            if self._closed.is_set():
                self.failure = "the checker was stopped"
            else:
                self.failure = f"{error}: run diamonds check"
        finally:
            self._checker.close()
            self.checked.set()

    def _feed_checker(self) -> None:
        """Pass lines to the checker until reading has ended. When idle, update the ratios."""
        sent = 0
        length_at_ratios = 0
        ratios_due = 0.0
        while not self._closed.is_set():
            # In this order: if reading has ended, the length is final.
            ended = self.read.is_set()
            length = len(self.replay)
            if sent < length:
                declaring = sent <= self.replay.history.declaration_end
                size = _DECLARATION_BATCH_LINES if declaring else _BATCH_LINES
                batch = range(sent, min(length, sent + size))
                self._checker.write_lines(*self.replay.lines(batch))
                self.findings = self._checker.progress()
                sent = batch.stop
            elif ended:
                return
            elif length_at_ratios < length and monotonic() > ratios_due and not self.share_read:
                began = monotonic()
                self._update_provisional_ratios()
                length_at_ratios = length
                ratios_due = monotonic() + _RATIOS_PAUSE_FACTOR * (monotonic() - began)
            else:
                self._closed.wait(_IDLE_SECONDS)

    def _update_provisional_ratios(self) -> None:
        """Compute the ratios of a trace that is still being written, for the answer so far."""
        ratios = Ratios(self.replay)
        # The reading thread may have stored the final ratios meanwhile.
        if not (self.ratios and self.ratios.final):
            self.ratios = ratios

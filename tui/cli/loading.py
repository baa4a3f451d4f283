"""Reading a trace for a query, which works on as much of it as there is."""

from collections.abc import Iterator

from core.events import RunFinished
from tracer.log.reader import Line, TraceReader
from tracer.replay.replay import Replay
from tracer.system.errors import InputError
from tracer.system.garbage_collection import collector_paused
from tracer.verify.trace.checker import Checker
from tui.cli.output import Status, UsageError, complain, notice
from tui.cli.progress import progress_bar


class Reading:
    """Iterates once. A malformed line ends it with a message, unless it is the first."""

    def __init__(self, path: str, until: int | None = None, *, quiet: bool = False) -> None:
        self.reader = TraceReader(path)
        self.error: InputError | None = None
        self._until, self._quiet = until, quiet

    @property
    def status(self) -> Status:
        return Status.OK if self.error is None else Status.UNUSABLE

    def __iter__(self) -> Iterator[Line]:
        seq, finished, reader = -1, False, self.reader
        try:
            with collector_paused(), progress_bar() as progress:
                for seq, line in enumerate(reader):
                    yield line
                    if seq == self._until:
                        return
                    finished = isinstance(line.event, RunFinished)
                    if progress is not None and not self._quiet:
                        progress("Reading", reader.position, reader.size or 0)
        except InputError as error:
            if seq < 0 or self._until is not None:
                raise
            self.error = error
            complain(f"{error}; only the {seq + 1:,} events before it are used")
            return
        if self._until is not None:
            raise UsageError(f"{reader.name} has no event {self._until}: its last is {seq}")
        if not finished:
            notice(f"{reader.name} is unfinished: it ends at event {seq}")

    def replay(self, checker: Checker | None = None) -> Replay:
        replay = Replay(self.reader.decoder)
        for line in self:
            replay.append(line)
            if checker is not None:
                checker.feed(line.event, line.number)
        if checker is not None:
            checker.close(self.error, cut=self.reader.cut)
        return replay

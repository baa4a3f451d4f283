"""Reads a trace for the commands that work on unfinished and damaged traces too."""

from collections.abc import Callable, Iterator

from core.events import RunFinished
from tracer.log.reader import Line, TraceReader
from tracer.replay.replay import Replay
from tracer.system.errors import InputError
from tracer.system.garbage_collection import collector_paused
from tracer.verify.trace.checker import Checker
from tui.cli.output import Status, UsageError, notice, print_error
from tui.cli.progress import progress_bar


class TraceInput:
    """The lines of a trace, as far as they can be read. It can be iterated only once.

    An unfinished trace gets a notice. A malformed line gets an error message and ends the lines,
    but raises InputError if no event comes before it. With `until`, the lines end at that event,
    and failing to reach it raises an error. `quiet` hides the progress bar.
    """

    def __init__(self, path: str, until: int | None = None, *, quiet: bool = False) -> None:
        self.reader = TraceReader(path)
        self.error: InputError | None = None
        self._until = until
        self._quiet = quiet

    @property
    def status(self) -> Status:
        """The exit status that the reading calls for: UNUSABLE after a malformed line."""
        return Status.OK if self.error is None else Status.UNUSABLE

    def __iter__(self) -> Iterator[Line]:
        reader = self.reader
        seq = -1
        finished = False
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
            print_error(f"{error}; only the {seq + 1:,} events before it are used")
            return
        if self._until is not None:
            raise UsageError(f"{reader.name} has no event {self._until}: its last event is {seq}")
        if not finished:
            notice(f"{reader.name} is unfinished: it ends at event {seq}")

    def replay(
        self, checker: Checker | None = None, observe: Callable[[Line], None] | None = None
    ) -> Replay:
        """Read the lines into a replay, and give them to the checker and to `observe` too."""
        replay = Replay(self.reader.decoder)
        for line in self:
            replay.append(line)
            if observe is not None:
                observe(line)
            if checker is not None:
                checker.feed(line.event, line.number)
        if checker is not None:
            checker.close(self.error, truncated=self.reader.truncated)
        return replay

"""A trace as a sequence of events."""

from array import array
from collections.abc import Callable, Sequence
from typing import overload

import orjson

from core.events import Event
from tracer.history.index import Index
from tracer.history.snapshot import Snapshot
from tracer.log.decode import Decoder
from tracer.log.reader import Line, Source, TraceReader


class Replay(Sequence[Event]):
    """The events of a trace, and the state after any of them.

    Events are kept as the lines that they came in, which take far less room than objects.
    """

    def __init__(self, decoder: Decoder) -> None:
        self._decoder = decoder
        self._texts: list[bytes] = []
        self._line_numbers = array("Q")
        self.history = Index()
        """Internal: when each thing changed."""

    @classmethod
    def read(
        cls, source: Source, progress: Callable[[str, int, int], object] | None = None
    ) -> "Replay":
        reader = TraceReader(source)
        replay = cls(reader.decoder)
        for line in reader:
            replay.append(line)
            if progress is not None:
                progress("Reading", reader.position, reader.size or 0)
        return replay

    def append(self, line: Line) -> None:
        self._texts.append(line.text)
        self._line_numbers.append(line.number)
        self.history.append(line.event)

    def __len__(self) -> int:
        return self.history.length

    @overload
    def __getitem__(self, seq: int) -> Event: ...

    @overload
    def __getitem__(self, seq: slice) -> list[Event]: ...

    def __getitem__(self, seq: int | slice) -> Event | list[Event]:
        if isinstance(seq, slice):
            return [self[each] for each in range(len(self))[seq]]
        return self._decoder.decode(orjson.loads(self._texts[seq]))

    @property
    def events(self) -> Sequence[Event]:
        return self

    @property
    def finished(self) -> bool:
        return self.history.state.finish is not None

    def state_at(self, seq: int) -> Snapshot:
        """The state just after an event. A negative `seq` counts from the end."""
        if not -len(self) <= seq < len(self):
            raise IndexError(f"there is no event {seq}: the trace has {len(self)}")
        return Snapshot(self.history, seq % len(self))

    def text(self, seq: int) -> str:
        """An event as the trace spells it."""
        return self._texts[seq].decode().strip()

    def line_number(self, seq: int) -> int:
        return self._line_numbers[seq]

"""A trace as a sequence of events."""

import zlib
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import overload

import orjson

from core.events import EVENT_TYPES, Event, Label, RunStarted
from tracer.log.decode import Decoder
from tracer.log.reader import Line, TraceReader
from tracer.log.source import Source
from tracer.replay.index.history import History
from tracer.replay.index.lines import Lines
from tracer.replay.index.mentions import mentioned
from tracer.replay.public_events import with_fractions
from tracer.replay.snapshot import Snapshot
from tracer.system.garbage_collection import collector_paused

TYPE_CODES = {name: code for code, name in enumerate(EVENT_TYPES)}
_SLOW_TO_DECODE = 2**16


class Replay(Sequence[Event]):
    """The events of a trace, and the state after any of them.

    Events are kept as the lines that they came in, which take far less room than objects. One
    thread may append while others read what is there.
    """

    def __init__(self, decoder: Decoder) -> None:
        self._decoder = decoder
        self._texts = Lines()
        self._large: dict[int, Event] = {}
        self._mentions: list[Label] = []
        self._mention_starts = array("Q", [0])
        self.type_codes = bytearray()
        """Internal: the type of each event, as one of TYPE_CODES."""
        self.history = History()
        """Internal: when each thing changed."""

    @classmethod
    @collector_paused()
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
        if len(line.text) > _SLOW_TO_DECODE:
            self._large[len(self)] = line.event
        self._texts.append(line.number, line.text)
        self._mentions += mentioned(line.event)
        self._mention_starts.append(len(self._mentions))
        self.type_codes.append(TYPE_CODES[line.event.type])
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
        return with_fractions(self.recorded(seq))

    def recorded(self, seq: int) -> Event:
        """Internal: an event with the numbers that we compute with."""
        seq = range(len(self))[seq]
        return self._large.get(seq) or self._decoder.decode(orjson.loads(self._texts[seq]))

    def __repr__(self) -> str:
        return f"<Replay of {len(self):,} events{', unfinished' * (not self.finished)}>"

    def __reduce__(self) -> tuple[object, ...]:
        """As its lines, which are far smaller than its index."""
        numbers, texts = self.lines(range(len(self)))
        return _from_lines, (numbers, zlib.compress(b"\n".join(texts), 1))

    @property
    def events(self) -> Sequence[Event]:
        return self

    @property
    def start(self) -> RunStarted:
        """The first event."""
        if (start := self.history.state.start) is None:
            raise IndexError("the trace has no event yet")
        return start

    @property
    def finished(self) -> bool:
        return self.history.state.finish is not None

    def state_at(self, seq: int) -> Snapshot:
        """The state just after an event. A negative `seq` counts from the end."""
        if not -len(self) <= seq < len(self):
            raise IndexError(f"there is no event {seq}: the trace has {len(self)}")
        return Snapshot(self.history, seq % len(self), self)

    def text(self, seq: int) -> str:
        """An event as the trace spells it."""
        return self._texts[range(len(self))[seq]].decode().strip()

    def line_number(self, seq: int) -> int:
        return self._texts.numbers[seq]

    def lines(self, seqs: range) -> tuple[Sequence[int], list[bytes]]:
        """Internal: the numbers and the bytes of these events' lines."""
        return self._texts.numbers[seqs.start : seqs.stop], self._texts.texts(seqs)

    def naming(self, vertex: str, seqs: range) -> Iterator[int]:
        """Internal: the events among `seqs` that name a vertex."""
        starts, v = self._mention_starts, Label(vertex)
        position, end = starts[seqs.start], starts[seqs.stop]
        while True:
            try:
                position = self._mentions.index(v, position, end)
            except ValueError:
                return
            seq = bisect_right(starts, position) - 1
            position = starts[seq + 1]
            yield seq

    def named_in(self, seqs: range, most: int) -> list[Label]:
        """Internal: the first few vertices that these events name."""
        start, end = self._mention_starts[seqs.start], self._mention_starts[seqs.stop]
        return list(dict.fromkeys(self._mentions[start : min(end, start + 4 * most)]))[:most]


@collector_paused()
def _from_lines(numbers: Sequence[int], packed: bytes) -> Replay:
    replay = Replay(decoder := Decoder())
    for number, text in zip(numbers, zlib.decompress(packed).split(b"\n"), strict=False):
        replay.append(Line(number, text, decoder.decode(orjson.loads(text))))
    return replay

"""`Replay`: a whole trace in memory, as a sequence of events with the state after each.

A replay keeps three things: the compressed lines of the trace, from which an event is decoded again
when it is asked for; the vertices that each event names, for searching; and a `History`, in which a
`Snapshot` looks up the state. An event's `seq` here is its position, whatever the trace claims.
"""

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
from tracer.replay.index.lines import CompressedLines
from tracer.replay.index.mentions import mentioned
from tracer.replay.public_events import with_fractions
from tracer.replay.snapshot import Snapshot
from tracer.system.garbage_collection import collector_paused

TYPE_CODES = {name: code for code, name in enumerate(EVENT_TYPES)}
"""A small number for each event type, so that the type of an event fits in a byte."""
_LONG_LINE_BYTES = 2**16
"""A longer line is slow to decode, so its event is kept as an object too."""
_MENTIONS_PER_VERTEX = 4
"""Events repeat vertices, so `named_in` reads this many mentions for each vertex that it wants."""


class Replay(Sequence[Event]):
    """The events of a trace, and the state after any of them.

    Events are kept as the lines that they came in, which take far less room than objects. One
    thread may append while others read what is there.
    """

    def __init__(self, decoder: Decoder) -> None:
        self._decoder = decoder
        self._texts = CompressedLines()
        self._long_events: dict[int, Event] = {}
        self._mentions: list[Label] = []
        """The vertices that the events name, all in one list, in the order of the events."""
        self._mention_starts = array("Q", [0])
        """Where each event's vertices begin in `_mentions`, and where the last event's end."""
        self.type_codes = bytearray()
        """Internal: the type of each event, as one of TYPE_CODES."""
        self.history = History()
        """Internal: the index of when each part of the state changed."""

    @classmethod
    @collector_paused()
    def read(
        cls, source: Source, progress: Callable[[str, int, int], object] | None = None
    ) -> "Replay":
        """Read a whole trace. `progress` is called with a stage, the bytes read and the total."""
        reader = TraceReader(source)
        replay = cls(reader.decoder)
        for line in reader:
            replay.append(line)
            if progress is not None:
                progress("Reading", reader.position, reader.size or 0)
        return replay

    def append(self, line: Line) -> None:
        """Add the next line of the trace."""
        if len(line.text) > _LONG_LINE_BYTES:
            self._long_events[len(self)] = line.event
        self._texts.append(line.number, line.text)
        self._mentions += mentioned(line.event)
        self._mention_starts.append(len(self._mentions))
        self.type_codes.append(TYPE_CODES[line.event.type])
        # This comes last: it increases `len(self)`, which shows the event to other threads.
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
        """Internal: return an event with gmpy2's numbers, not converted to `Fraction`s."""
        seq = range(len(self))[seq]
        return self._long_events.get(seq) or self._decoder.decode(orjson.loads(self._texts[seq]))

    def __repr__(self) -> str:
        note = "" if self.finished else ", unfinished"
        return f"<Replay of {len(self):,} events{note}>"

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle only the lines, which are far smaller than the index that is built from them."""
        numbers, texts = self.lines(range(len(self)))
        return _from_lines, (numbers, zlib.compress(b"\n".join(texts), 1))

    @property
    def events(self) -> Sequence[Event]:
        """The replay itself, which is the sequence of its events."""
        return self

    @property
    def start(self) -> RunStarted:
        """The first event."""
        if (start := self.history.state.start) is None:
            raise IndexError("the trace has no event yet")
        return start

    @property
    def finished(self) -> bool:
        """Whether the trace has a `run_finished` event."""
        return self.history.state.finish is not None

    @property
    def paper_run_is_over(self) -> bool:
        """Internal: whether X is final, since the trace is finished or an improvement has begun."""
        return self.finished or self.history.improvement_start < len(self)

    def state_at(self, seq: int) -> Snapshot:
        """Return the state just after an event. A negative `seq` counts from the end."""
        if not -len(self) <= seq < len(self):
            raise IndexError(f"there is no event {seq}: the trace has {len(self)}")
        return Snapshot(self.history, seq % len(self), self)

    def text(self, seq: int) -> str:
        """Return an event's line as it is written in the trace."""
        return self._texts[range(len(self))[seq]].decode().strip()

    def line_number(self, seq: int) -> int:
        """Return the number of an event's line in the file, counted from 1."""
        return self._texts.numbers[seq]

    def lines(self, seqs: range) -> tuple[Sequence[int], list[bytes]]:
        """Internal: return the numbers and the bytes of these events' lines."""
        return self._texts.numbers[seqs.start : seqs.stop], self._texts.texts(seqs)

    def events_naming(self, vertex: str, seqs: range) -> Iterator[int]:
        """Internal: yield the `seq` of each event among `seqs` that names the vertex."""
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
        """Internal: return the first distinct vertices that these events name, up to `most`."""
        start = self._mention_starts[seqs.start]
        end = min(self._mention_starts[seqs.stop], start + _MENTIONS_PER_VERTEX * most)
        return list(dict.fromkeys(self._mentions[start:end]))[:most]


@collector_paused()
def _from_lines(numbers: Sequence[int], packed: bytes) -> Replay:
    """Rebuild a pickled replay. Pickles refer to this function by its name, which must stay."""
    decoder = Decoder()
    replay = Replay(decoder)
    for number, text in zip(numbers, zlib.decompress(packed).split(b"\n"), strict=False):
        replay.append(Line(number, text, decoder.decode(orjson.loads(text))))
    return replay

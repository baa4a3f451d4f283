"""Select events by type, vertex, iteration, position or text.

A `Query` can filter a stream of lines in one pass, as `diamonds events` does, or use the index of a
`Replay`, as the app's search and breakpoints do. Both ways find the same events.
"""

import re
import shlex
from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterable, Iterator, Sequence

from attrs import frozen

from core import events
from core.events import EVENT_TYPES, Label
from tracer.log.reader import Line
from tracer.replay.index.history import NEVER
from tracer.replay.index.iterations import IterationCounter
from tracer.replay.index.mentions import mentioned
from tracer.replay.replay import TYPE_CODES, Replay
from tracer.system.errors import excerpt

EVERYTHING = range(NEVER)
"""The positions of all events of any trace."""
_LINES_PER_BATCH = 4096
"""A text search decompresses at most this many consecutive lines at a time."""
_RANGE = re.compile(r"([0-9]{0,18})(?:(\.\.|:|-)([0-9]{0,18}))?")


@frozen
class Query:
    """A filter on events. A field that is left at its default restricts nothing.

    An event must have one of the `types`, name one of the `vertices`, lie in both ranges, and
    contain all the `words`.
    """

    types: frozenset[str] = frozenset()
    vertices: frozenset[str] = frozenset()
    iterations: range | None = None
    """Iteration 0 is all that comes before the first."""
    seqs: range = EVERYTHING
    words: tuple[str, ...] = ()
    """These are looked for in the event's JSON, ignoring the case of ASCII letters."""

    def among(self, lines: Iterable[Line]) -> Iterator[tuple[int, int | None, Line]]:
        """Yield (seq, iteration, line) for each match. After the main loop, iteration is None."""
        iteration: int | None = 0
        counter = IterationCounter()
        for seq, line in zip(range(self.seqs.stop), lines, strict=False):
            event = line.event
            if isinstance(event, events.AfterMainLoop):
                iteration = None
            elif iteration is not None and counter.starts_iteration(event):
                iteration = counter.count
            if seq >= self.seqs.start and self._matches(line, iteration):
                yield seq, iteration, line

    def find(self, replay: Replay, within: range = EVERYTHING) -> Sequence[int]:
        """Return the positions of the matching events in `within`, using the index of a replay."""
        spans = [self.seqs, within, range(len(replay))]
        if self.iterations is not None:
            first, last = (replay.history.span(self.iterations[end]) for end in (0, -1))
            spans.append(range(first.start, last.stop))
        span = range(max(each.start for each in spans), min(each.stop for each in spans))
        if not span:
            return []
        found: Sequence[int] = span
        if self.vertices:
            found = sorted({seq for v in self.vertices for seq in replay.events_naming(v, span)})
        if self.types:
            codes = replay.type_codes
            wanted = {TYPE_CODES[name] for name in self.types}
            found = [seq for seq in found if codes[seq] in wanted]
        for word in self.words:
            found = list(_containing(replay, word.encode().lower(), found))
        return found

    def _matches(self, line: Line, iteration: int | None) -> bool:
        if self.types and line.event.type not in self.types:
            return False
        if self.iterations is not None and (iteration is None or iteration not in self.iterations):
            return False
        if self.vertices and self.vertices.isdisjoint(mentioned(line.event)):
            return False
        return all(word.encode().lower() in line.text.lower() for word in self.words)


def _containing(replay: Replay, needle: bytes, seqs: Sequence[int]) -> Iterator[int]:
    """Yield those of the sorted `seqs` whose lines, in lower case, contain `needle`."""
    position = 0
    while position < len(seqs):
        start = seqs[position]
        end = bisect_left(seqs, start + _LINES_PER_BATCH, position)
        _, texts = replay.lines(range(start, seqs[end - 1] + 1))
        yield from [seq for seq in seqs[position:end] if needle in texts[seq - start].lower()]
        position = end


def parse_range(text: str) -> range:
    """Parse `7`, `7..9`, `7..` or `..9`, with both ends included. `:` and `-` also mean `..`."""
    match = _RANGE.fullmatch(text.strip())
    if match is None or not (match[1] or match[3]):
        raise ValueError(f"{excerpt(text)} is not a number or a range, such as 7, 7..9 or 7..")
    first, separator, last = match.groups()
    if not separator:
        last = first
    span = range(int(first or 0), int(last) + 1 if last else NEVER)
    if not span:
        raise ValueError(f"the range {text} ends before it starts")
    return span


def parse_type(text: str) -> str:
    """Return the text if it names a type of event, and raise ValueError otherwise."""
    if text not in EVENT_TYPES:
        raise ValueError(
            f"{excerpt(text)} is not an event type: choose from {', '.join(EVENT_TYPES)}"
        )
    return text


def parse_query(text: str, labels: Container[str]) -> Query:
    """Parse a search, or raise ValueError. `labels` are the vertices of the trace.

    The terms are `type:T`, `vertex:V`, `iteration:RANGE`, `seq:RANGE`, or bare words. A bare word
    is a vertex if it can be, or else a type if it can be, or else text to look for.
    """
    try:
        terms = [text] if text in labels else shlex.split(text)
    except ValueError:
        # An unmatched quote is taken literally.
        terms = text.split()
    types, vertices, words = set(), set(), []
    ranges: dict[str, range] = {}
    for term in terms:
        key, colon, value = term.partition(":")
        if term in labels:
            vertices.add(term)
        elif colon and key == "vertex":
            if value not in labels:
                raise ValueError(f"there is no vertex {excerpt(value)}")
            vertices.add(value)
        elif colon and key in ("iteration", "seq"):
            ranges[key] = parse_range(value)
        elif term in EVENT_TYPES or (colon and key == "type"):
            types.add(parse_type(value if colon else term))
        else:
            words.append(term)
    return Query(
        types=frozenset(types),
        vertices=frozenset(vertices),
        iterations=ranges.get("iteration"),
        seqs=ranges.get("seq", EVERYTHING),
        words=tuple(words),
    )


def breakpoint_events(
    replay: Replay, types: Iterable[str], watched: Iterable[str], span: range
) -> list[int]:
    """Return the positions in `span` at which a breakpoint stops the replay.

    These are the events that have one of the types, name a watched vertex, or shave one off without
    naming it, as happens to the internal vertices of a bond when one of its ends is deleted.
    """
    found: set[int] = set()
    if types := frozenset(types):
        found.update(Query(types=types).find(replay, span))
    if watched := frozenset(watched):
        found.update(Query(vertices=watched).find(replay, span))
        departures = (replay.history.left.get(Label(v), NEVER) for v in watched)
        found.update(seq for seq in departures if seq in span)
    return sorted(found)


def nearest(seqs: Sequence[int], seq: int, direction: int) -> int | None:
    """Return the next of the sorted `seqs` after `seq` if `direction` > 0, or else before it."""
    position = bisect_right(seqs, seq) if direction > 0 else bisect_left(seqs, seq) - 1
    return seqs[position] if 0 <= position < len(seqs) else None

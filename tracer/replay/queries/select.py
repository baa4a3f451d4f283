"""Choosing events by type, vertex, iteration, position or text."""

import re
import shlex
from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterable, Iterator, Sequence

from attrs import frozen

from core import events
from core.events import EVENT_TYPES, Label
from tracer.log.reader import Line
from tracer.replay.index.history import NEVER
from tracer.replay.index.iterations import Iterations
from tracer.replay.index.mentions import mentioned
from tracer.replay.replay import TYPE_CODES, Replay
from tracer.system.errors import excerpt

EVERYTHING = range(NEVER)
_STRETCH = 4096
_RANGE = re.compile(r"([0-9]{0,18})(?:(\.\.|:|-)([0-9]{0,18}))?")


@frozen
class Query:
    """An event must have one of the types, name one of the vertices, and meet all the rest."""

    types: frozenset[str] = frozenset()
    vertices: frozenset[str] = frozenset()
    iterations: range | None = None
    """Iteration 0 is all that comes before the first."""
    seqs: range = EVERYTHING
    words: tuple[str, ...] = ()
    """Looked for in the event's JSON, whatever the case of ASCII letters."""

    def among(self, lines: Iterable[Line]) -> Iterator[tuple[int, int | None, Line]]:
        """Filters a stream. Gives each event with its position and iteration."""
        iteration: int | None = 0
        iterations = Iterations()
        for seq, line in zip(range(self.seqs.stop), lines, strict=False):
            event = line.event
            if isinstance(event, events.AfterMainLoop):
                iteration = None
            elif iteration is not None and iterations.opens_one(event):
                iteration = iterations.count
            if (
                seq >= self.seqs.start
                and (not self.types or event.type in self.types)
                and (
                    self.iterations is None
                    or (iteration is not None and iteration in self.iterations)
                )
                and (not self.vertices or not self.vertices.isdisjoint(mentioned(event)))
                and all(word.encode().lower() in line.text.lower() for word in self.words)
            ):
                yield seq, iteration, line

    def find(self, replay: Replay, within: range = EVERYTHING) -> Sequence[int]:
        """The same events, through the index of a replay."""
        spans = [self.seqs, within, range(len(replay))]
        if self.iterations is not None:
            first, last = (replay.history.span(self.iterations[end]) for end in (0, -1))
            spans.append(range(first.start, last.stop))
        start, stop = max(span.start for span in spans), min(span.stop for span in spans)
        if not (span := range(start, stop)):
            return []
        found: Sequence[int] = span
        if self.vertices:
            found = sorted({seq for v in self.vertices for seq in replay.naming(v, span)})
        if self.types:
            codes, wanted = replay.type_codes, {TYPE_CODES[name] for name in self.types}
            found = [seq for seq in found if codes[seq] in wanted]
        for word in self.words:
            found = list(_containing(replay, word.encode().lower(), found))
        return found


def _containing(replay: Replay, needle: bytes, seqs: Sequence[int]) -> Iterator[int]:
    position = 0
    while position < len(seqs):
        start = seqs[position]
        end = bisect_left(seqs, start + _STRETCH, position)
        texts = replay.lines(range(start, seqs[end - 1] + 1))[1]
        yield from [seq for seq in seqs[position:end] if needle in texts[seq - start].lower()]
        position = end


def parse_range(text: str) -> range:
    """`7`, `7..9`, `7..` or `..9`, with both ends included. `:` and `-` also stand for `..`."""
    match = _RANGE.fullmatch(text.strip())
    if match is None or not (match[1] or match[3]):
        raise ValueError(f"{excerpt(text)} is no number or range, such as 7, 7..9 or 7..")
    last = match[3] if match[2] else match[1]
    if not (span := range(int(match[1] or 0), int(last) + 1 if last else NEVER)):
        raise ValueError(f"the range {text} ends before it starts")
    return span


def parse_type(text: str) -> str:
    if text not in EVENT_TYPES:
        raise ValueError(f"{excerpt(text)} is no event type: choose from {', '.join(EVENT_TYPES)}")
    return text


def parse_query(text: str, labels: Container[str]) -> Query:
    """Terms are `type:T`, `vertex:V`, `iteration:RANGE`, `seq:RANGE`, or bare words.

    A bare word is a vertex if it can be, or else a type if it can be, or else text.
    """
    try:
        terms = [text] if text in labels else shlex.split(text)
    except ValueError:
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
    spans = ranges.get("iteration"), ranges.get("seq", EVERYTHING)
    return Query(frozenset(types), frozenset(vertices), *spans, tuple(words))


def stops(replay: Replay, types: Iterable[str], watched: Iterable[str], span: range) -> list[int]:
    """Events that have one of the types, name a watched vertex, or take it out of H unnamed."""
    found: set[int] = set()
    if types := frozenset(types):
        found.update(Query(types=types).find(replay, span))
    if watched := frozenset(watched):
        found.update(Query(vertices=watched).find(replay, span))
        departures = (replay.history.left.get(Label(v), NEVER) for v in watched)
        found.update(seq for seq in departures if seq in span)
    return sorted(found)


def nearest(seqs: Sequence[int], seq: int, direction: int) -> int | None:
    """The next of `seqs` after `seq`, or the one before it."""
    position = bisect_right(seqs, seq) if direction > 0 else bisect_left(seqs, seq) - 1
    return seqs[position] if 0 <= position < len(seqs) else None

"""Where the user is in a trace, and what they have set. It knows nothing of Textual."""

from collections.abc import Sequence

from core.events import Label
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.select import Query, nearest, stops
from tracer.replay.queries.vertex import Account
from tracer.run.live_trace import LiveTrace
from tracer.verify.report import Violation

SPEEDS = (0.5, 1, 2, 5, 10, 30, 100, 1000, 10_000)
"""Events a second."""
_STEP_BUDGET = 800
"""How far a search of the graph may go, if a step is to feel instant."""
_FIRST_STRIDE = 4096


class Session:
    def __init__(self, trace: LiveTrace, at: int | None = None) -> None:
        self.trace = trace
        self.replay = trace.replay
        self._declared = self.replay.history.declared
        self.now = Moment(self.replay, 0, _STEP_BUDGET)
        self.awaited = at
        """An event to go to as soon as it has been read."""
        self.steered = at is not None
        """Until the user picks an event, the view goes to the first violation by itself."""
        self.tailing = trace.follow and at is None
        self.playing = False
        self.speed: float = 1
        self.breakpoints: set[str] = set()
        self.watched: set[str] = set()
        self.account: Account | None = None
        self.search: Query | None = None
        self.filter: Query | None = None
        self.filter_text = ""
        self._matches: list[int] = []
        self._filtered = 0
        self.catch_up()

    @property
    def seq(self) -> int:
        return self.now.seq

    @property
    def last(self) -> int:
        return len(self.replay) - 1

    @property
    def selected(self) -> Label | None:
        return self.account.vertex if self.account else None

    @property
    def listed(self) -> Sequence[int]:
        """The events that pass the filter."""
        return range(len(self.replay)) if self.filter is None else self._matches

    @property
    def violations(self) -> Sequence[Violation]:
        return self.trace.findings.violations

    @property
    def accused(self) -> list[Label]:
        """The vertices that the violations at this event name."""
        here = (found for found in self.violations if found.seq == self.seq)
        return [Label(v) for found in here for v in found.vertices[:20] if v in self._declared]

    def go(self, seq: int) -> None:
        """An event that is still to be read is gone to when it comes."""
        reading = not self.trace.read.is_set()
        self.awaited = seq if seq > self.last and reading else None
        self.steered = True
        self.tailing = False
        self._move(seq)

    def go_to_end(self) -> None:
        self.go(self.last)
        self.tailing = not self.trace.read.is_set()

    def step(self, events: int) -> None:
        self.go(min(self.seq + events, self.last))

    def step_iteration(self, direction: int) -> None:
        index = self.replay.history
        marks = [nearest(index.iteration_starts, self.seq, direction)]
        phases = [
            min(seq, self.last) for seq in (0, index.loop_end, index.improvement_start, self.last)
        ]
        marks.append(nearest(phases, self.seq, direction))
        if found := [seq for seq in marks if seq is not None]:
            self.go(min(found) if direction > 0 else max(found))

    def catch_up(self) -> None:
        """Take in what the workers have done."""
        if self.filter is not None and self._filtered < (length := len(self.replay)):
            self._matches += self.filter.find(self.replay, range(self._filtered, length))
            self._filtered = length
        if not self.steered and self.violations:
            self.go(self.violations[0].seq)
        elif self.awaited is not None and (self.awaited <= self.last or self.trace.read.is_set()):
            self.go(self.awaited)
        elif self.tailing and self.seq != self.last:
            self._move(self.last)

    def set_filter(self, text: str, query: Query | None) -> None:
        """Can take a while on a long trace, and may be called from a thread."""
        length = len(self.replay)
        matches = list(query.find(self.replay, range(length))) if query else []
        self.filter = None
        self._matches, self._filtered, self.filter_text = matches, length, text
        self.filter = query

    def next_stop(self, direction: int, within: int | None = None) -> int | None:
        """The nearest breakpoint, watchpoint or violation, at most `within` events away."""
        faults = [found.seq for found in self.violations]
        for span in self._spans(direction, within):
            found = stops(self.replay, self.breakpoints, self.watched, span)
            if found := sorted(found + [seq for seq in faults if seq in span]):
                return found[0 if direction > 0 else -1]
        return None

    def next_match(self, direction: int) -> int | None:
        """Goes round the end of the trace."""
        if self.search is None:
            return None
        for span in [*self._spans(direction), range(len(self.replay))]:
            if found := self.search.find(self.replay, span):
                return found[0 if direction > 0 else -1]
        return None

    def _spans(self, direction: int, within: int | None = None) -> list[range]:
        """Ever longer stretches that lead away from here, so that a near find is a quick one."""
        reach = self.last - self.seq if direction > 0 else self.seq
        reach = reach if within is None else min(reach, within)
        spans, near = [], 0
        while near < reach:
            far = min(4 * near + _FIRST_STRIDE, reach)
            ahead = range(self.seq + near + 1, self.seq + far + 1)
            spans.append(ahead if direction > 0 else range(self.seq - far, self.seq - near))
            near = far
        return spans

    def _move(self, seq: int) -> None:
        self.now = Moment(self.replay, max(0, min(seq, self.last)), _STEP_BUDGET)

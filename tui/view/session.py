"""The state of the debugger: the current event and the user's settings. It does not use Textual.

Background threads may still be reading and checking the trace, so its last event and its violations
can change at any time. `catch_up` takes that in.
"""

from collections.abc import Sequence

from core.events import Label
from tracer.replay.queries.moment import Moment
from tracer.replay.queries.select import Query, breakpoint_events, nearest
from tracer.replay.queries.vertex import VertexHistory
from tracer.run.live_trace import LiveTrace
from tracer.verify.report import Violation

SPEEDS = (0.5, 1, 2, 5, 10, 30, 100, 1000, 10_000)
"""The speeds of playback, in events a second."""
WITNESS_BUDGET = 100_000
"""The steps that a search of the graph may take in the background."""
_SEARCH_BUDGET = 800
"""The steps that a search of the graph may take, if moving to an event is to feel instant."""
_FIRST_SPAN = 4096
"""The number of events that a search of the trace looks at first."""
_MAX_VIOLATION_VERTICES = 20
"""The vertices of one violation that are marked."""


class Session:
    """A position in a trace, with breakpoints, a selected vertex, a search and a filter.

    A `direction` is 1 for forwards and -1 for backwards.
    """

    def __init__(self, trace: LiveTrace, at: int | None = None) -> None:
        self.trace = trace
        self.replay = trace.replay
        self.moment = Moment(self.replay, 0, _SEARCH_BUDGET)
        """The current event, and the state of the run after it."""
        self.pending_seq = at
        """An event to go to as soon as it has been read."""
        self._event_chosen = at is not None
        """Until an event has been chosen, the session jumps to the first violation by itself."""
        self._following_end = trace.follow and at is None
        """Whether the session keeps up with the last event of a growing trace."""
        self.playing = False
        self.speed: float = 1
        self.breakpoints: set[str] = set()
        """The types of event at which playing and continuing stop."""
        self.watched: set[str] = set()
        """The vertices at whose events they stop."""
        self.account: VertexHistory | None = None
        """What the trace says about the selected vertex, if one is selected."""
        self.search: Query | None = None
        self.filter: Query | None = None
        self.filter_text = ""
        self._filter_matches: list[int] = []
        self._filtered_length = 0
        """The number of events to which the filter has been applied."""
        self.catch_up()

    @property
    def seq(self) -> int:
        """The number of the current event."""
        return self.moment.seq

    @property
    def last(self) -> int:
        """The number of the last event that has been read."""
        return len(self.replay) - 1

    @property
    def selected_vertex(self) -> Label | None:
        """The vertex that the vertex pane explains."""
        return self.account.vertex if self.account else None

    @property
    def listed_events(self) -> Sequence[int]:
        """The events that pass the filter."""
        return range(len(self.replay)) if self.filter is None else self._filter_matches

    @property
    def violations(self) -> Sequence[Violation]:
        """The violations that the checker has found so far."""
        return self.trace.findings.violations

    @property
    def violation_vertices(self) -> list[Label]:
        """The vertices that the violations at the current event name."""
        return self.vertices_of_violations(range(self.seq, self.seq + 1))

    def vertices_of_violations(self, seqs: range) -> list[Label]:
        """Return the vertices that the violations at these events name."""
        return [
            Label(v)
            for violation in self.violations
            if violation.seq in seqs
            for v in violation.vertices[:_MAX_VIOLATION_VERTICES]
            if v in self.replay.history.declared
        ]

    def go(self, seq: int) -> None:
        """Go to an event. If it has not been read yet, go to the last one, and to it later."""
        reading = not self.trace.read.is_set()
        self.pending_seq = seq if seq > self.last and reading else None
        self._event_chosen = True
        self._following_end = False
        self._move(seq)

    def go_to_end(self) -> None:
        """Go to the last event, and keep up with it while the trace is being read."""
        self.go(self.last)
        self._following_end = not self.trace.read.is_set()

    def step(self, events: int) -> None:
        """Move by a number of events, which is negative for backwards."""
        self.go(min(self.seq + events, self.last))

    def step_iteration(self, direction: int) -> None:
        """Go to the nearest start of an iteration or of a phase, or to an end of the trace."""
        history = self.replay.history
        phases = [0, history.loop_end, history.improvement_start, self.last]
        candidates = [
            nearest(history.iteration_starts, self.seq, direction),
            nearest([min(seq, self.last) for seq in phases], self.seq, direction),
        ]
        if found := [seq for seq in candidates if seq is not None]:
            self.go(min(found) if direction > 0 else max(found))

    def catch_up(self) -> None:
        """Take in the events and violations that the background threads have added."""
        length = len(self.replay)
        if self.filter is not None and self._filtered_length < length:
            new_events = range(self._filtered_length, length)
            self._filter_matches += self.filter.find(self.replay, new_events)
            self._filtered_length = length
        pending = self.pending_seq
        if not self._event_chosen and self.violations:
            self.go(self.violations[0].seq)
        elif pending is not None and (pending <= self.last or self.trace.read.is_set()):
            self.go(pending)
        elif self._following_end and self.seq != self.last:
            self._move(self.last)

    def set_filter(self, text: str, query: Query | None) -> None:
        """Filter the event list. This scans the trace, and may be called from another thread."""
        length = len(self.replay)
        matches = list(query.find(self.replay, range(length))) if query else []
        # The filter is off meanwhile, so the main thread never pairs it with the wrong matches.
        self.filter = None
        self._filter_matches = matches
        self._filtered_length = length
        self.filter_text = text
        self.filter = query

    def next_stop(self, direction: int, within: int | None = None) -> int | None:
        """Return the nearest breakpoint, watchpoint or violation, up to `within` events away."""
        violations = [violation.seq for violation in self.violations]
        for span in self._growing_spans(direction, within):
            found = breakpoint_events(self.replay, self.breakpoints, self.watched, span)
            found = found + [seq for seq in violations if seq in span]
            if found:
                return min(found) if direction > 0 else max(found)
        return None

    def next_match(self, direction: int) -> int | None:
        """Return the nearest event that matches the search, wrapping around the trace's ends."""
        if self.search is None:
            return None
        for span in [*self._growing_spans(direction), range(len(self.replay))]:
            if found := self.search.find(self.replay, span):
                return found[0] if direction > 0 else found[-1]
        return None

    def _growing_spans(self, direction: int, within: int | None = None) -> list[range]:
        """Return ever longer ranges of events that lead away, so that a near hit is found soon."""
        distance = self.last - self.seq if direction > 0 else self.seq
        if within is not None:
            distance = min(distance, within)
        spans = []
        near = 0
        while near < distance:
            far = min(4 * near + _FIRST_SPAN, distance)
            if direction > 0:
                spans.append(range(self.seq + near + 1, self.seq + far + 1))
            else:
                spans.append(range(self.seq - far, self.seq - near))
            near = far
        return spans

    def _move(self, seq: int) -> None:
        self.moment = Moment(self.replay, max(0, min(seq, self.last)), _SEARCH_BUDGET)

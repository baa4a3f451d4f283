"""The trace that is being proposed. The checker sees each event as soon as it is added."""

from collections import Counter

from attrs import evolve

from core.events import Event
from tracer.state.fold import State
from tracer.verify.trace.checker import Checker
from tracer.verify.trace.declaration import KnownGraph


class RejectedError(Exception):
    """The checker has found a violation, so there is no point in going on."""


class Draft:
    """The events so far, and the state of the run after them."""

    def __init__(self, name: str, graph: KnownGraph) -> None:
        self.events: list[Event] = []
        self.state = State()
        """Our own copy. Nothing that is untrusted touches the checker's."""
        self.checker = Checker(name, audit=True, graph=graph)
        self.filled_in: Counter[str] = Counter()
        self.line = 1
        """The line of the log at which the next event is reported."""

    def add(self, event: Event) -> None:
        """Number a logged event and append it. Raise RejectedError if the checker objects."""
        event = evolve(event, seq=len(self.events))
        self.events.append(event)
        self.checker.feed(event, self.line)
        if self.checker.dispatcher is not None and self.checker.dispatcher.violations:
            raise RejectedError
        self.state.apply(event)

    def fill_in(self, event: Event) -> None:
        """Do the same for an event that the log lacks."""
        self.filled_in[event.type] += 1
        self.add(event)

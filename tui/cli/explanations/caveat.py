"""Checks the events that `explain` reads, so that it does not give a false step as a fact.

A question about a long trace should not cost a whole check. So only its start is checked, and the
explanation then says that the rest is the trace's claim.
"""

from core.events import RunStarted
from tracer.log.reader import Line
from tracer.log.text import count, printable
from tracer.replay.documents.model import Paragraph
from tracer.verify.report import Violation
from tracer.verify.rules import AUDIT_RULES
from tracer.verify.trace.checker import Checker

MAX_BYTES = 2**20
"""So much of a trace is checked."""
_MAX_AUDITED_EDGES = 500
"""The rules of `--audit` take a pass over the graph in each iteration."""


class OpeningCheck:
    """Takes the lines of a trace, and checks them until it has seen `MAX_BYTES`."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._checker: Checker | None = None
        self._bytes = 0
        self._checked = 0
        self._skipped = False

    def feed(self, line: Line) -> None:
        """Check the next line, if that is still affordable."""
        event = line.event
        if self._checker is None:
            small = isinstance(event, RunStarted) and event.edges <= _MAX_AUDITED_EDGES
            self._checker = Checker(self._name, audit=small)
        self._bytes += len(line.text)
        self._skipped |= self._bytes > MAX_BYTES
        if not self._skipped:
            self._checker.feed(event, line.number)
            dispatcher = self._checker.dispatcher
            self._skipped = dispatcher is not None and dispatcher.refusal is not None
            self._checked += not self._skipped

    def _violation(self) -> Violation | None:
        dispatcher = self._checker and self._checker.dispatcher
        return dispatcher.violations[0] if dispatcher and dispatcher.violations else None

    def paragraphs(self) -> list[Paragraph]:
        """Return the warning that opens an explanation, or nothing if all events have passed."""
        if (found := self._violation()) is not None:
            audit = " (of 'check --audit')" if found.rule in AUDIT_RULES else ""
            text = f"Event {found.seq} breaks the rule {found.rule}{audit}: {found.headline}."
            claim = "What follows is only what the trace claims, and may be false."
            return [Paragraph(f"{printable(text)} {claim}", "bad")]
        if self._skipped:
            text = (
                "What follows is what the trace claims. Only its first "
                f"{count(self._checked, 'event')} were checked here: 'diamonds check' checks all."
            )
            return [Paragraph(text, "dim")]
        return []

    def as_json(self) -> dict[str, object]:
        """Return the same as JSON fields, or none if all events have passed."""
        found = self._violation()
        if found is None and not self._skipped:
            return {}
        violation = found and {"seq": found.seq, "rule": found.rule, "message": found.message}
        return {"first_violation": violation, "events_checked": self._checked}

"""Reads a log as a list of entries: events as the program printed them, each with its line."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from attrs import define, field

from core.events import EVENT_TYPES
from tracer.importing.literals import Stretch, stretches
from tracer.log.source import Input
from tracer.system.errors import InputError

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
NAMES_AN_EVENT = re.compile(
    rf"""\b(?:type|event)\\?["']*\s*:\s*\\?["']+({"|".join(EVENT_TYPES)})\b|["']inequalities["']"""
)
_HOW_TO_LOG = (
    'print each step as an object, such as {"type": "y_raised", "y": 0.5}; '
    "docs/import.md lists the three that are needed"
)


class Entry(NamedTuple):
    """An event of a known type, whose fields are not checked yet."""

    line: int
    type: str
    fields: dict[str, Any]


@define
class Log:
    """All that a log says. It holds either entries or a certificate."""

    name: str
    entries: list[Entry] = field(factory=list)
    certificate: Entry | None = None
    inequality_lines: list[int] = field(factory=list)
    """For each inequality of the certificate, the line of its coefficients or changes."""
    unknown: Counter[str] = field(factory=Counter)
    """How many events of each unknown type were skipped."""
    other_lines: int = 0
    """How many lines have other text."""
    cut_short: bool = False
    """Whether the log ends inside an object."""

    def of_type(self, name: str) -> list[Entry]:
        """Return the entries of one type."""
        return [entry for entry in self.entries if entry.type == name]


def read_log(source: Input) -> Log:
    """Read a log. Raise InputError if it has no event, or one that cannot be read.

    Other text is skipped, but never a damaged event: the run would then be judged without a step.
    """
    text = b"".join(source).decode(errors="replace")
    text = _COLOUR.sub("", text).replace("\r\n", "\n").replace("\r", "\n")
    log = Log(source.name, cut_short=source.truncated)
    unfinished: Stretch | None = None
    last_flaw: Stretch | None = None
    for stretch in stretches(text):
        if stretch.value is not None:
            if unfinished is not None and any(_events_in(stretch.value, Log(""))):
                raise _damaged(log, unfinished, unfinished)
            for name, fields in _events_in(stretch.value, log):
                log.entries += _entries(stretch.line, name, fields)
            if "inequalities" in stretch.value and _type_of(stretch.value) not in EVENT_TYPES:
                if log.certificate is not None and not log.entries:
                    raise InputError(log.name, stretch.line, "this is a second certificate")
                log.certificate = Entry(stretch.line, "certificate", stretch.value)
                log.inequality_lines = [
                    number
                    for number, line in enumerate(stretch.text.split("\n"), stretch.line)
                    for _ in range(line.count("coefficients") + line.count("changes"))
                ]
            continue
        last_flaw = stretch if stretch.flaw else last_flaw
        if stretch.cut_short and log.entries and log.entries[-1].type != "run_finished":
            unfinished = unfinished or stretch
        elif unfinished is None and NAMES_AN_EVENT.search(stretch.text):
            raise _damaged(log, stretch, last_flaw)
        elif unfinished is None and stretch.flaw is None:
            log.other_lines += sum(bool(each.strip(" \t,[]")) for each in stretch.text.split("\n"))
    log.cut_short |= unfinished is not None
    if log.entries:
        log.certificate = None
        if not log.of_type("y_raised"):
            log.entries = list(_with_raises(log.entries))
    elif log.certificate is None:
        raise InputError(log.name, None, f"there is no event here: {_HOW_TO_LOG}")
    return log


def _damaged(log: Log, stretch: Stretch, last_flaw: Stretch | None) -> InputError:
    match = NAMES_AN_EVENT.search(stretch.text)
    line = stretch.line + stretch.text.count("\n", 0, match.start() if match else 0)
    what = "certificate" if match and not match[1] else "event"
    if last_flaw is not None and (last_flaw is stretch or last_flaw.line == line):
        return InputError(log.name, line, f"the {what} cannot be read: {last_flaw.flaw}")
    return InputError(log.name, line, f"the {what} cannot be read: it is not inside {{ and }}")


def _type_of(fields: dict[str, Any]) -> str | None:
    names = [name for key in ("type", "event") if isinstance(name := fields.get(key), str)]
    return next((name for name in names if name in EVENT_TYPES), names[0] if names else None)


def _events_in(value: dict[str, Any], log: Log) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the object if it is an event, and otherwise any events that a logger has put in it."""
    stack: list[Any] = [value]
    while stack:
        item = stack.pop()
        if isinstance(item, list):
            stack += reversed(item)
        elif isinstance(item, dict):
            name = _type_of(item)
            if name is None:
                stack += reversed(item.values())
            elif name in EVENT_TYPES:
                yield name, item
            else:
                log.unknown[name] += 1


def _entries(line: int, name: str, fields: dict[str, Any]) -> list[Entry]:
    """Return the entries for one object, which may stand for several events."""
    if name == "vertex_tight" and isinstance(fields.get("vertices"), list):
        return [Entry(line, name, {"vertex": v}) for v in fields["vertices"]]
    if name == "list_updated" and "pass_number" not in fields:
        passes = enumerate(("added", "removed"), 1)
        if "added" in fields or "removed" in fields:
            return [
                Entry(line, name, {"pass_number": number, key: fields.get(key) or []})
                for number, key in passes
                if fields.get(key)
            ]
    return [Entry(line, name, fields)]


def _with_raises(entries: list[Entry]) -> Iterator[Entry]:
    """Yield the entries, and a `y_raised` after each inequality that has its y as a field."""
    for entry in entries:
        yield entry
        if entry.type == "inequality_added" and "y" in entry.fields:
            yield entry._replace(type="y_raised")

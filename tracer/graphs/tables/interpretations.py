"""Weighing the ways in which a file can be read.

A reading is offered with the evidence for it, and must then explain the whole file. The best
supported one that does is taken. Where several do, and their graphs differ, the user decides.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from tracer.graphs.draft import Draft
from tracer.graphs.source.document import Document
from tracer.system.errors import InputError


class Evidence(IntEnum):
    NONE = 0
    """It is only mentioned, if nothing else explains the file."""
    USUAL = 1
    """It is how such a file is usually meant."""
    SHOWN = 2
    """The file has a pattern that is unlikely to be chance."""
    STATED = 3
    """The file, its name or the user says so. If this reading fails, the file is at fault."""


class Reading(NamedTuple):
    evidence: Evidence
    what: str
    """As in "this can be read as ..."."""
    options: Mapping[str, str]
    """The flags that ask for it."""
    fill: Callable[[Draft], str]
    """Gives the format, or raises InputError at the first thing that it cannot explain."""
    rival: bool = False
    """It is likely enough to cast doubt on its equals, but not to be taken in their place."""


def weigh(readings: Iterable[Reading], blank: Callable[[], Draft], line: int) -> tuple[Draft, str]:
    """The draft of the reading that is taken, and its format. `line` is where the data begins."""
    offered = sorted(readings, key=lambda each: (-each.evidence, each.rival))
    document, failures = blank().document, []
    for evidence in (Evidence.STATED, Evidence.SHOWN, Evidence.USUAL):
        held = []
        for reading in (each for each in offered if each.evidence == evidence):
            try:
                held.append((reading, draft := blank(), reading.fill(draft)))
            except InputError as error:
                failures += [] if reading.rival else [(reading, error)]
        if held and not held[0][0].rival:
            _, draft, name = held[0]
            if all(draft.has_the_graph_of(other) for _, other, _ in held[1:]):
                return draft, name
            raise undecided(document, line, _told_apart([reading for reading, _, _ in held]))
        if failures and evidence != Evidence.SHOWN:
            break
    failed, fault = failures[-1] if evidence == Evidence.USUAL else failures[0]
    others = [each for each in offered if each is not failed and _holds(each, blank())]
    advice = [
        f"For {what}, pass {flags}"
        for what, flags in _told_apart([failed, *others])[1:]
        if flags and flags not in fault.cause
    ]
    raise document.error(fault.line, ". ".join([fault.cause, *advice]))


def undecided(document: Document, line: int, ways: Sequence[tuple[str, str]]) -> InputError:
    """Each way is what the file may be, and the flags that say so."""
    cause = "this can be read as " + ", or as ".join(what for what, _ in ways)
    return document.bad_line(line, cause, "Pass " + " or ".join(flags for _, flags in ways))


def _holds(reading: Reading, draft: Draft) -> bool:
    try:
        reading.fill(draft)
    except InputError:
        return False
    return True


def _told_apart(readings: Sequence[Reading]) -> list[tuple[str, str]]:
    """For each, the flags on which it differs from another; failing that, its first."""
    ways = []
    for reading in readings:
        own = reading.options
        names = [
            name
            for name, value in own.items()
            if any(other.options.get(name, value) != value for other in readings)
        ]
        if "format" not in names and any(other.options.keys() != own.keys() for other in readings):
            names = list(dict.fromkeys([*list(own)[:1], *names]))
        ways.append((reading.what, " ".join(f"--{name} {own[name]}" for name in names)))
    return ways

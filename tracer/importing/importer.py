"""The entry point: `import_log` takes a log from its bytes to a verdict."""

import io
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple, get_args

from attrs import evolve

from core import events
from core.events import Algorithm, Shaving
from core.problem import Instance
from tracer.importing.certificates import ExactCertificate, encoded
from tracer.importing.conversion import Converter, UnknownIdError, precision_of
from tracer.importing.entries import Entry, Log, read_log
from tracer.importing.result import Imported, Omission
from tracer.importing.run import LoggedRun
from tracer.importing.verdicts import import_run
from tracer.importing.vertex_ids import MEANINGS, Ids, UnknownVertexError, VertexIds, other_readings
from tracer.log import text
from tracer.log.decode import MalformedError
from tracer.log.source import Input
from tracer.system.errors import InputError, excerpt
from tracer.system.garbage_collection import collector_paused
from tracer.verify.trace.checker import Checker
from tracer.verify.trace.declaration import KnownGraph

_RULES_THAT_SHAVING_AFFECTS = (
    "exact-shaving",
    "inequality",
    "support",
    "sparsity-premise",
    "no-small-diamond",
)
_NO_STEPS = Omission("inequality_added", "it is a certificate, and has no steps of a run")


class _Settings(NamedTuple):
    """What the user says about the program."""

    algorithm: Algorithm | None
    shaving: Shaving | None
    partial: bool


@collector_paused()
def import_log(
    log: bytes | Input,
    instance: Instance,
    *,
    name: str = "<log>",
    algorithm: Algorithm | None = None,
    shaving: Shaving | None = None,
    ids: Ids | None = None,
    partial: bool = False,
) -> Imported:
    """Propose an exact trace or certificate for a log of a run on the instance, and check it.

    `algorithm` and `shaving` apply if the log does not name its own. By default they are `nine`, or
    `unweighted` for a log of diamond inequalities, and exact shaving. `ids` says how the log names
    vertices; by default by their labels, unless it has ids that are none. `partial` says that
    it leaves out `collision` or `list_updated` on purpose, although it has all other events.
    """
    source = log if isinstance(log, Input) else Input(io.BytesIO(log), name)
    graph = KnownGraph.numbered(instance.labels, instance.costs, instance.edges)
    settings = _Settings(algorithm, shaving, partial)
    try:
        read = read_log(source)
        try:
            reading = VertexIds(instance.labels, ids or "labels")
            imported = _import(read, graph, reading, settings)
            advice = _other_settings(read, graph, reading, settings, imported, try_ids=ids is None)
            imported = evolve(imported, notes=(*imported.notes, *advice))
        except UnknownIdError as error:
            if ids is not None:
                raise
            imported = _with_other_ids(read, graph, settings, error)
    except InputError as error:
        checker = Checker(source.name)
        checker.close(error)
        return Imported(checker.report())
    return evolve(imported, notes=(*_skipped(read), *imported.notes))


def _other_settings(
    log: Log,
    graph: KnownGraph,
    reading: VertexIds,
    settings: _Settings,
    imported: Imported,
    *,
    try_ids: bool,
) -> Iterator[str]:
    """Yield a note for each option with which a violated log would be verified.

    None is taken unasked, since a bug can look like another algorithm or another way to shave.
    """
    if imported.form != "trace" or not imported.report.violations:
        return
    rule = imported.report.violations[0].rule
    others: dict[str, tuple[VertexIds, _Settings]] = {}
    if settings.algorithm is None and rule == "support-size":
        others["--algorithm log"] = reading, settings._replace(algorithm="log")
    if settings.algorithm is None and not any("kind" in entry.fields for entry in log.entries):
        others["--algorithm unweighted"] = reading, settings._replace(algorithm="unweighted")
    if settings.shaving is None and rule in _RULES_THAT_SHAVING_AFFECTS:
        others["--shaving lazy"] = reading, settings._replace(shaving="lazy")
    if not settings.partial and rule in ("list", "collision") and log.of_type("run_started"):
        others["--partial"] = reading, settings._replace(partial=True)
    for other in other_readings(list(graph.costs)) if try_ids else ():
        others[f"--ids {other.ids}"] = other, settings
    for option, (other_reading, other_settings) in others.items():
        with suppress(InputError):
            if _import(log, graph, other_reading, other_settings).is_papers_run:
                yield f"the log is verified with {option}: pass that if it is what you meant"


def _with_other_ids(
    log: Log,
    graph: KnownGraph,
    settings: _Settings,
    error: InputError,
) -> Imported:
    """Import a log whose ids are not labels, if just one other reading explains how it starts."""
    found: dict[bytes, tuple[Ids, Imported]] = {}
    for reading in other_readings(list(graph.costs)):
        try:
            imported = _import(log, graph, reading, settings)
        except UnknownIdError:
            continue
        raised = any(isinstance(event, events.YRaised) for event in imported.events)
        if raised or not imported.report.violations:
            found.setdefault(imported.output, (reading.ids, imported))
    fitting = [each for each in found.values() if not each[1].report.violations]
    fitting = fitting or list(found.values())
    if len(fitting) != 1:
        options = " or ".join(f"--ids {ids}" for ids, _ in fitting)
        advice = f"say which is meant: {options}" if fitting else "see --ids"
        cause = f"{error.cause}. If the program numbers the vertices in its own way, {advice}"
        raise InputError(error.source, error.line, cause)
    ids, imported = fitting[0]
    note = f"read the ids as {MEANINGS[ids]} (--ids {ids}), since some are not labels"
    return evolve(imported, notes=(note, *imported.notes))


def _import(
    log: Log,
    graph: KnownGraph,
    ids: VertexIds,
    settings: _Settings,
) -> Imported:
    if log.certificate is not None:
        return _import_certificate(log, log.certificate, graph, ids)
    inequalities = log.of_type("inequality_added")
    if len(inequalities) > 1 and not log.of_type("y_raised"):
        cause = 'the inequalities have no y: add the field "y", or log y_raised after each'
        raise InputError(log.name, inequalities[0].line, cause)
    if log.of_type("y_raised") and not inequalities:
        cause = "there is a y but no inequality: log inequality_added before each y_raised"
        raise InputError(log.name, log.of_type("y_raised")[0].line, cause)
    algorithm = _algorithm_of(log, settings.algorithm)
    precision = precision_of(log)
    steps = Converter(graph, ids, precision, algorithm).convert(log)
    run = LoggedRun(log, steps, graph, precision, algorithm, settings.shaving, settings.partial)
    return import_run(run)


def _algorithm_of(log: Log, given: Algorithm | None) -> Algorithm:
    for entry in log.of_type("run_started")[:1]:
        for algorithm in get_args(Algorithm):
            if entry.fields.get("algorithm") == algorithm:
                return algorithm  # type: ignore[no-any-return]
    kinds = [entry.fields.get("kind") for entry in log.of_type("inequality_added")]
    return given or ("unweighted" if kinds[:1] == ["diamond"] else "nine")


def _import_certificate(log: Log, entry: Entry, graph: KnownGraph, ids: VertexIds) -> Imported:
    name = log.name
    try:
        exact = ExactCertificate(entry.fields, graph, ids, name)
    except MalformedError as error:
        kind = UnknownIdError if isinstance(error, UnknownVertexError) else InputError
        raise kind(name, entry.line, str(error)) from None
    except RecursionError:
        raise InputError(name, entry.line, "the JSON is nested too deeply") from None
    report = exact.report
    if report.error is not None:
        raise InputError(name, entry.line, report.error.removeprefix(name).partition(": ")[2])
    lines = dict(enumerate(log.inequality_lines, 1))
    report = evolve(
        report,
        violations=tuple(
            evolve(found, line=lines.get(found.seq, entry.line)) for found in report.violations
        ),
        undecided=tuple(
            evolve(each, line=lines.get(each.row, entry.line)) for each in report.undecided
        ),
    )
    output = encoded(exact.document)
    return Imported(report, "certificate", output, notes=exact.notes, omissions=[_NO_STEPS])


def _skipped(log: Log) -> Iterator[str]:
    if log.other_lines:
        yield f"skipped other text on {text.count(log.other_lines, 'line')}"
    if log.unknown:
        names = ", ".join(excerpt(name, 30) for name, _ in log.unknown.most_common(5))
        yield f"skipped {text.count(log.unknown.total(), 'unknown event')}: {names}"
    if log.cut_short:
        yield "the log ends inside an event"

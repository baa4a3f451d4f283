"""The entry point: `import_log` takes a log from its bytes to a verdict."""

import io
from collections.abc import Iterator
from typing import get_args

from attrs import evolve

from core import events
from core.events import Algorithm, Shaving
from core.problem import Instance
from tracer.importing import fallback
from tracer.importing.certificates import ExactCertificate, encoded
from tracer.importing.conversion import Converter, UnknownIdError, precision_of
from tracer.importing.entries import Entry, Log, read_log
from tracer.importing.follower import Attempt
from tracer.importing.result import Imported
from tracer.importing.run import LoggedRun
from tracer.importing.search import follow
from tracer.importing.vertex_ids import MEANINGS, Ids, UnknownVertexError, VertexIds, other_readings
from tracer.log import text
from tracer.log.decode import MalformedError
from tracer.log.encode import encode
from tracer.log.source import Input
from tracer.system.errors import InputError, excerpt
from tracer.system.garbage_collection import collector_paused
from tracer.verify.trace.checker import Checker
from tracer.verify.trace.declaration import KnownGraph

_UNLOGGED_STEPS = (
    (events.ReductionApplied, "the reduced graphs"),
    (events.SupportChosen, "the supports"),
    (events.Collision, "the collisions"),
    (events.ListUpdated, "the list L"),
)
_NOT_IN_A_CERTIFICATE = (
    "that this is a run of the paper's algorithm: a certificate has no reductions, supports, "
    "collisions, list L, insertion order or reverse delete"
)


@collector_paused()
def import_log(
    log: bytes | Input,
    instance: Instance,
    *,
    name: str = "<log>",
    algorithm: Algorithm | None = None,
    shaving: Shaving | None = None,
    ids: Ids | None = None,
) -> Imported:
    """Propose an exact trace or certificate for a log of a run on the instance, and check it.

    `algorithm` and `shaving` apply if the log does not name its own. By default they are `nine`, or
    `unweighted` for a log of diamond inequalities, and exact shaving. `ids` says how the log names
    vertices; by default by their labels, unless it has ids that are none.
    """
    source = log if isinstance(log, Input) else Input(io.BytesIO(log), name)
    graph = KnownGraph.numbered(instance.labels, instance.costs, instance.edges)
    try:
        read = read_log(source)
        try:
            reading = VertexIds(instance.labels, ids or "labels")
            imported = _import(read, graph, reading, algorithm, shaving)
        except UnknownIdError as error:
            if ids is not None:
                raise
            imported = _with_other_ids(read, graph, algorithm, shaving, error)
    except InputError as error:
        checker = Checker(source.name)
        checker.close(error)
        return Imported(checker.report())
    return evolve(imported, notes=(*_skipped(read), *imported.notes))


def _with_other_ids(
    log: Log,
    graph: KnownGraph,
    algorithm: Algorithm | None,
    shaving: Shaving | None,
    error: InputError,
) -> Imported:
    """Import a log whose ids are not labels, if just one other reading explains how it starts."""
    found: dict[bytes, tuple[Ids, Imported]] = {}
    for reading in other_readings(list(graph.costs)):
        try:
            imported = _import(log, graph, reading, algorithm, shaving)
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
    algorithm: Algorithm | None,
    shaving: Shaving | None,
) -> Imported:
    if log.certificate is not None:
        return _import_certificate(log.name, log.certificate, graph, ids)
    inequalities = log.of_type("inequality_added")
    if len(inequalities) > 1 and not log.of_type("y_raised"):
        cause = 'the inequalities have no y: add the field "y", or log y_raised after each'
        raise InputError(log.name, inequalities[0].line, cause)
    if log.of_type("y_raised") and not inequalities:
        cause = "there is a y but no inequality: log inequality_added before each y_raised"
        raise InputError(log.name, log.of_type("y_raised")[0].line, cause)
    algorithm = _algorithm_of(log, algorithm)
    precision = precision_of(log)
    steps = Converter(graph, ids, precision, algorithm).convert(log)
    return _import_run(LoggedRun(log, steps, graph, precision, algorithm, shaving))


def _algorithm_of(log: Log, given: Algorithm | None) -> Algorithm:
    for entry in log.of_type("run_started")[:1]:
        for algorithm in get_args(Algorithm):
            if entry.fields.get("algorithm") == algorithm:
                return algorithm  # type: ignore[no-any-return]
    kinds = [entry.fields.get("kind") for entry in log.of_type("inequality_added")]
    return given or ("unweighted" if kinds[:1] == ["diamond"] else "nine")


def _import_certificate(name: str, entry: Entry, graph: KnownGraph, ids: VertexIds) -> Imported:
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
    report = evolve(
        report,
        violations=tuple(evolve(found, line=entry.line) for found in report.violations),
        undecided=tuple(evolve(each, line=entry.line) for each in report.undecided),
    )
    return Imported(report, "certificate", encoded(exact.document), notes=exact.notes)


def _import_run(run: LoggedRun) -> Imported:
    attempt, gave_up = follow(run, unusual=False)
    doubt = None
    if attempt.report.violations and not run.logs(events.SupportChosen):
        other, gave_up_too = follow(run, unusual=True)
        if not other.report.violations or other.steps_followed > attempt.steps_followed:
            doubt = _doubt(attempt, "a support that leaves out more than Lemma 5.1 does")
            attempt, gave_up = other, gave_up_too
    notes = list(_notes(run, attempt))
    if gave_up:
        doubt = _doubt(attempt, "one of the supports that were not tried")
        document, report = fallback.from_logged_numbers(run)
    elif attempt.report.violations or (doubt is None and not _lacks_order(run, attempt)):
        trace = attempt.draft.events
        return Imported(
            attempt.report,
            "trace",
            b"".join(map(encode, trace)),
            trace,
            notes + ([doubt] if doubt else []),
            dict(attempt.draft.filled_in),
            list(_unchecked(run, attempt)),
            attempt.diagnosis(),
        )
    else:
        document, report = fallback.from_exact_run(run, attempt)
    unchecked = [_NOT_IN_A_CERTIFICATE]
    if report.hitting_set is None and not report.violations:
        unchecked.append("the answer and the ratios: log run_finished with its hitting_set")
    if doubt is None:
        notes.append("wrote a certificate, since the log lacks the order of X: log vertex_tight")
    else:
        unchecked.append(doubt)
    unfinished = doubt is not None or report.hitting_set is None or run.log.cut_short
    if unfinished and report.verdict == "verified":
        report = evolve(report, verdict="incomplete")
    return Imported(report, "certificate", encoded(document), (), notes, {}, unchecked)


def _lacks_order(run: LoggedRun, attempt: Attempt) -> bool:
    return not run.logs(events.VertexTight) and bool(attempt.draft.state.x)


def _doubt(attempt: Attempt, excuse: str) -> str:
    found = attempt.report.violations[0]
    return (
        f"line {found.line} is probably wrong, by the rule {found.rule}: {found.message}. "
        f"Only {excuse} could make it right. Log support_chosen to decide"
    )


def _skipped(log: Log) -> Iterator[str]:
    if log.other_lines:
        yield f"skipped other text on {text.count(log.other_lines, 'line')}"
    if log.unknown:
        names = ", ".join(excerpt(name, 30) for name, _ in log.unknown.most_common(5))
        yield f"skipped {text.count(log.unknown.total(), 'unknown event')}: {names}"
    if log.cut_short:
        yield "the log ends inside an event"


def _notes(run: LoggedRun, attempt: Attempt) -> Iterator[str]:
    if not run.logs(events.RunStarted):
        form = "afresh" if run.options.reduction == "afresh" else "once and keeps the result"
        shaving = "exactly" if run.options.shaving == "exact" else "lazily"
        yield f"read as a run of {run.algorithm} that shaves {shaving} and reduces {form}"
    if run.precision.floats:
        yield f"compared the floats with the exact values, to {run.precision}"
    if run.lists_x_at_the_end:
        yield "moved each vertex of X to the iteration in which it becomes tight"


def _unchecked(run: LoggedRun, attempt: Attempt) -> Iterator[str]:
    filled_in = attempt.draft.filled_in
    if inferred := [what for kind, what in _UNLOGGED_STEPS if kind.type in filled_in]:
        yield f"{', '.join(inferred)}: these are inferred, and the program's own may differ"
    if attempt.invented_answer:
        yield "reverse delete and the answer: the log has neither, so the trace has the paper's"
    if coarse := attempt.loop.coarse_ys:
        yield f"{text.count(coarse, 'value')} of y, printed with too few digits to tell much"

"""Decides what a logged run becomes, a trace or a certificate, and says what was not checked.

A log that has a violation becomes a trace up to there. One that has none becomes a trace too,
unless calling it the paper's run would rest on a guess in the program's favour.
"""

from collections.abc import Iterator

from attrs import evolve

from core import events
from tracer.importing import fallback
from tracer.importing.certificates import encoded
from tracer.importing.follower import Attempt
from tracer.importing.result import Imported, Omission
from tracer.importing.run import LoggedRun
from tracer.importing.search import follow
from tracer.log import text
from tracer.log.encode import encode

_UNLOGGED_STEPS = (
    (events.ReductionApplied, "the reduced graphs"),
    (events.SupportChosen, "the supports"),
    (events.Collision, "the collisions"),
    (events.ListUpdated, "the list L"),
)
_FRAME = {"run_started", "vertices_declared", "edges_declared", "run_finished"}
_NOT_IN_A_CERTIFICATE = (
    "that this is a run of the paper's algorithm: a certificate has no reductions, supports, "
    "collisions, list L, insertion order or reverse delete"
)
_OTHER_SUPPORT = Omission(
    "support_chosen",
    "it fits a run that the paper allows, with another support than the usual one, but a bug can "
    "print the same log",
)
_UNTRIED_SUPPORTS = Omission(
    "support_chosen", "it fits none of the supports that were tried, and there are too many to try"
)
_NO_ORDER = Omission("vertex_tight", "it lacks the order in which the vertices joined X")


def import_run(run: LoggedRun) -> Imported:
    """Return the trace or the certificate of a logged run, with the verdict on it."""
    usual, gave_up = follow(run, unusual=False)
    attempt = usual
    if usual.report.violations and not run.logs(events.SupportChosen):
        other, gave_up_too = follow(run, unusual=True)
        if gave_up_too or not other.report.violations or _reach(other) > _reach(usual):
            attempt, gave_up = other, gave_up_too
    notes = list(_notes(run, attempt))
    omissions = []
    doubt = None
    if gave_up:
        omissions.append(_UNTRIED_SUPPORTS)
        doubt = _doubt(_UNTRIED_SUPPORTS, attempt)
        document, report = fallback.from_logged_numbers(run)
    elif attempt.report.violations:
        doubt = _earlier_violation(usual, attempt)
        notes += [*filter(None, [doubt]), *_what_survives(run, attempt)]
        return evolve(_as_trace(run, attempt, notes), doubt=doubt)
    else:
        if omission := _why_no_trace(run, attempt):
            omissions.append(omission)
            partial = "" if omission is _NO_ORDER else ", or else pass --partial"
            advice = f"Log {omission.event}{partial}"
            notes.append(f"the log gives no trace, since {omission.consequence}. {advice}")
        if attempt is not usual:
            omissions.append(_OTHER_SUPPORT)
            doubt = _doubt(_OTHER_SUPPORT, usual)
        if not omissions:
            return _as_trace(run, attempt, notes)
        document, report = fallback.from_exact_run(run, attempt)
    unchecked = [_NOT_IN_A_CERTIFICATE, *_coarse_numbers(attempt)]
    if report.hitting_set is None and not report.violations:
        unchecked.append("the answer and the ratios: log run_finished with its hitting_set")
    if doubt is not None:
        unchecked.append(doubt)
    unfinished = doubt is not None or report.hitting_set is None or run.log.cut_short
    if unfinished and report.verdict == "verified":
        report = evolve(report, verdict="incomplete")
    output = encoded(document)
    return Imported(
        report, "certificate", output, notes=notes, unchecked=unchecked, omissions=omissions
    )


def _reach(attempt: Attempt) -> tuple[int, bool]:
    """Return how far an attempt has got. At the same step, one with a support is further."""
    return attempt.steps_followed, not attempt.loop.has_no_support


def _as_trace(run: LoggedRun, attempt: Attempt, notes: list[str]) -> Imported:
    trace = attempt.draft.events
    return Imported(
        attempt.report,
        "trace",
        b"".join(map(encode, trace)),
        trace,
        notes,
        dict(attempt.draft.filled_in),
        list(_unchecked(attempt)),
        attempt.diagnosis(),
    )


def _what_survives(run: LoggedRun, attempt: Attempt) -> Iterator[str]:
    """Yield what a run still proves if rounding has only sent it down another path."""
    diagnosis = attempt.diagnosis()
    if diagnosis is not None and diagnosis.cause == "rounding":
        _, report = fallback.from_logged_numbers(run)
        if report.verdict == "verified":
            bound = text.number(report.lower_bound, "down")
            yield f"as a certificate, the logged inequalities still prove the lower bound {bound}"


def _why_no_trace(run: LoggedRun, attempt: Attempt) -> Omission | None:
    """Return why a run without a violation still cannot be called the paper's, or None."""
    if not run.logs(events.VertexTight) and attempt.draft.state.x:
        return _NO_ORDER
    missing = set(attempt.draft.filled_in) - _FRAME
    if (
        missing in ({"collision"}, {"list_updated"})
        and attempt.draft.state.finish
        and not run.partial
    ):
        event = missing.pop()
        return Omission(
            event,
            f"it has every type of event but {event}, and the run needs one. That is a bug if "
            "the program would have logged it",
        )
    return None


def _doubt(omission: Omission, failed: Attempt) -> str:
    found = failed.report.violations[0]
    which = "the usual support" if omission is _OTHER_SUPPORT else "the best of those tried"
    return (
        f"whether the log is right: {omission.consequence}. With {which}, line {found.line} "
        f"breaks the rule {found.rule}: {found.headline}. Log {omission.event} to decide"
    )


def _earlier_violation(usual: Attempt, furthest: Attempt) -> str | None:
    """Return a note if the usual support would make an earlier step the first wrong one."""
    if furthest.steps_followed == usual.steps_followed:
        return None
    found = usual.report.violations[0]
    return (
        "the violation is that of the supports that explain most of the log. If the program took "
        f"the usual ones, line {found.line} already breaks the rule {found.rule}: log "
        "support_chosen to decide"
    )


def _notes(run: LoggedRun, attempt: Attempt) -> Iterator[str]:
    if not run.logs(events.RunStarted):
        form = "afresh" if run.options.reduction == "afresh" else "once and keeps the result"
        shaving = "exactly" if run.options.shaving == "exact" else "lazily"
        yield f"read as a run of {run.algorithm} that shaves {shaving} and reduces {form}"
    if run.precision.floats:
        yield f"compared the floats with the exact values, to {run.precision}"
    if attempt.loop.moved:
        yield "moved each vertex of X to the iteration in which it becomes tight"


def _unchecked(attempt: Attempt) -> Iterator[str]:
    filled_in = attempt.draft.filled_in
    if inferred := [what for kind, what in _UNLOGGED_STEPS if kind.type in filled_in]:
        yield f"{', '.join(inferred)}: these are inferred, and the program's own may differ"
    if attempt.invented_answer:
        yield "reverse delete and the answer: the log has neither, so the trace has the paper's"
    yield from _coarse_numbers(attempt)


def _coarse_numbers(attempt: Attempt) -> Iterator[str]:
    if coarse := attempt.loop.coarse_ys:
        yield f"{text.count(coarse, 'value')} of y, printed with too few digits to tell much"

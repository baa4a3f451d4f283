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
from tracer.importing.result import Imported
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


def import_run(run: LoggedRun) -> Imported:
    """Return the trace or the certificate of a logged run, with the verdict on it."""
    attempt, gave_up = follow(run, unusual=False)
    doubt = None
    caveats = []
    if attempt.report.violations and not run.logs(events.SupportChosen):
        other, gave_up_too = follow(run, unusual=True)
        if other.report.violations and not gave_up_too:
            if other.steps_followed > attempt.steps_followed:
                caveats.append(
                    "the violation is that of the usual support. With another, the first would be "
                    f"on line {other.report.violations[0].line}: log support_chosen to decide"
                )
        else:
            doubt = _doubt(attempt, "another support than the proof of Lemma 5.1 constructs")
            attempt, gave_up = other, gave_up_too
    notes = list(_notes(run, attempt))
    if gave_up:
        doubt = _doubt(attempt, "one of the many supports that were not tried")
        document, report = fallback.from_logged_numbers(run)
    elif attempt.report.violations:
        return _as_trace(run, attempt, [*notes, *caveats, *_what_survives(run, attempt)])
    else:
        reason = _why_no_trace(run, attempt)
        if reason is None and doubt is None:
            return _as_trace(run, attempt, notes)
        if reason is not None:
            notes.append(f"there is no trace, since {reason}")
        document, report = fallback.from_exact_run(run, attempt)
    unchecked = [_NOT_IN_A_CERTIFICATE, *_coarse_numbers(attempt)]
    if report.hitting_set is None and not report.violations:
        unchecked.append("the answer and the ratios: log run_finished with its hitting_set")
    if doubt is not None:
        unchecked.append(doubt)
    unfinished = doubt is not None or report.hitting_set is None or run.log.cut_short
    if unfinished and report.verdict == "verified":
        report = evolve(report, verdict="incomplete")
    return Imported(report, "certificate", encoded(document), notes=notes, unchecked=unchecked)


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


def _why_no_trace(run: LoggedRun, attempt: Attempt) -> str | None:
    """Return why a run without a violation still cannot be called the paper's, or None."""
    if not run.logs(events.VertexTight) and attempt.draft.state.x:
        return "the log lacks the order in which the vertices joined X: log vertex_tight"
    missing = set(attempt.draft.filled_in) - _FRAME
    if (
        missing in ({"collision"}, {"list_updated"})
        and attempt.draft.state.finish
        and not run.partial
    ):
        return (
            f"the log has every type of event but {missing.pop()}, and the run needs one. That is "
            "a bug if the program would have logged it. Otherwise, pass --partial"
        )
    return None


def _doubt(attempt: Attempt, excuse: str) -> str:
    found = attempt.report.violations[0]
    return (
        f"line {found.line} is wrong unless the program took {excuse}: log support_chosen to "
        f"decide. With the usual support, it breaks the rule {found.rule}: {found.headline}"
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

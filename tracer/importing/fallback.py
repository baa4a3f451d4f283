"""Makes a certificate of a log whose run cannot be written as a trace.

The checker of certificates proves the inequalities valid and the dual values feasible. This module
adds what the paper promises of any answer: it is minimal, and each ratio is within its bound.
"""

from collections.abc import Iterator, Sequence

from attrs import evolve

from core import events
from core.events import Exact, Label
from tracer.importing.certificates import Document, ExactCertificate, checked
from tracer.importing.follower import Attempt
from tracer.importing.run import LoggedRun
from tracer.importing.vertex_ids import VertexIds
from tracer.state.ledger import ZERO, Ledger
from tracer.verify.certificate.hint_guesses import hints_for
from tracer.verify.certificate.report import ResultReport
from tracer.verify.lemmas.lemma import Inequality
from tracer.verify.report import RuleResult, Violation, to_violation
from tracer.verify.rules import RuleError, quote_list
from tracer.verify.trace.ratios import check_ratios, compute_ratios, summarise_ratios


def from_exact_run(run: LoggedRun, attempt: Attempt) -> tuple[Document, ResultReport]:
    """Return the certificate of a main loop that has been followed to its end, and its report."""
    state = attempt.draft.state
    entries = []
    for event, row, y in state.ledger.inequalities_in_full():
        entry = {"kind": event.kind, "coefficients": row, "rhs": event.rhs, "y": y}
        hints = hints_for(state.graph.input, Inequality(row, event.rhs), event.kind)
        named = [{k: v for k, v in hint._asdict().items() if v} for hint in hints]
        entries.append(entry | {"hints": named})
    document: Document = {"inequalities": entries, "lower_bound": state.lower_bound}
    faults = []
    answer = _answer(run)
    if answer is None and state.finish is not None:
        answer = state.finish.hitting_set
    if answer is not None:
        document["hitting_set"] = answer
        document["cost"] = sum((state.costs[v] for v in answer), ZERO)
        if loose := [v for v in answer if v not in state.x]:
            text = f"the answer has {quote_list(loose)}, which never had to join X"
            faults.append(RuleError("tight", text, loose))
    for step in run.steps:
        if isinstance(step.event, events.RunFinished):
            for name, terms in (("cost", len(state.x)), ("lower_bound", len(entries))):
                if name not in document:
                    continue
                claimed = attempt.total(step, name, document[name], terms)
                if claimed != document[name]:
                    text = f"{name} is not the sum of its terms"
                    faults.append(RuleError("totals", text, (), claimed, document[name]))
    report = checked(document, run.graph, run.log.name)
    return document, _with_papers_claims(run, report, faults)


def from_logged_numbers(run: LoggedRun) -> tuple[Document, ResultReport]:
    """Return the certificate that has a log's own dual values, and its report."""
    ys = [step.fields["y"] for step in run.steps if isinstance(step.event, events.YRaised)]
    entries = [
        {"kind": event.kind, "rhs": str(event.rhs), "y": y}
        | {"coefficients": {v: str(a) for v, a in row.items()}}
        for event, row, y in zip(run.of_type(events.InequalityAdded), run.rows, ys, strict=False)
    ]
    given: Document = {"inequalities": entries}
    if (answer := _answer(run)) is not None:
        given["hitting_set"] = list(answer)
        given |= {name: run.steps[-1].fields.get(name) for name in ("cost", "lower_bound")}
    ids = VertexIds(list(run.graph.costs), "labels")
    exact = ExactCertificate(given, run.graph, ids, run.log.name)
    return exact.document, _with_papers_claims(run, exact.report, [])


def _answer(run: LoggedRun) -> Sequence[Label] | None:
    for step in run.steps:
        if isinstance(step.event, events.RunFinished) and "hitting_set" in step.fields:
            return step.event.hitting_set
    decisions = run.of_type(events.ReverseDelete)
    return [each.vertex for each in decisions if each.kept] if decisions else None


def _with_papers_claims(
    run: LoggedRun, report: ResultReport, faults: list[RuleError]
) -> ResultReport:
    """Return the report with the lines of the log, the ratios, and any further violations."""
    lines = [step.line for step in run.steps if isinstance(step.event, events.InequalityAdded)]
    last = run.steps[-1].line
    violations: list[Violation] = [
        evolve(found, line=lines[found.seq - 1] if found.seq else last)
        for found in report.violations
    ]
    ledger = Ledger({Label(v): cost for v, cost in run.graph.costs.items()})
    for event in run.of_type(events.InequalityAdded):
        if event.rhs > 0:
            ledger.add(event)
    start = events.RunStarted(0, 0, run.algorithm, run.options, len(run.graph.costs), 0)
    ratios: list[Exact] | None = None
    if report.hitting_set is not None:
        answer = set(map(Label, report.hitting_set))
        ratios = compute_ratios(ledger, answer)
        faults = [*faults, *_minimal(run, report), *check_ratios(start, ledger, ratios, answer)]
    violations += [to_violation(0, last, error) for error in faults]
    rules: dict[str, RuleResult] = dict(report.rules)
    cases = dict(report.cases)
    if ratios is not None:
        rules["ratio"], cases["ratio"] = "passed", len(ratios)
    for error in faults:
        rules[error.rule], cases[error.rule] = "violated", max(cases.get(error.rule, 0), 1)
    return evolve(
        report,
        verdict="violated" if violations else report.verdict,
        violations=tuple(violations),
        undecided=tuple(evolve(each, line=lines[each.row - 1]) for each in report.undecided),
        ratios=summarise_ratios(start, ledger, ratios),
        rules=rules,
        cases=cases,
    )


def _minimal(run: LoggedRun, report: ResultReport) -> Iterator[RuleError]:
    if report.needless and run.algorithm != "unweighted":
        needless = list(map(Label, report.needless))
        text = f"reverse delete has kept {quote_list(needless)}, of which any one is not needed"
        yield RuleError("minimal", text, needless)

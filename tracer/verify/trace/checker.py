"""From a trace to its report. Failure is the default: `verified` has to be earned."""

from collections.abc import Callable

from core.events import Event, InequalityKind, RunStarted
from tracer.log.numbers import to_fraction
from tracer.log.reader import TraceReader
from tracer.log.source import Input, Source
from tracer.state.ledger import ZERO
from tracer.system.errors import InputError
from tracer.system.garbage_collection import collector_paused
from tracer.verify.ratio_bounds import ratio_bound
from tracer.verify.report import Ratio, Report, RuleResult, Verdict, Violation
from tracer.verify.rules import AUDIT_RULES, DEFAULT_RULES, GRAPH_RULES
from tracer.verify.trace.answer import cost_of
from tracer.verify.trace.declaration import KnownGraph
from tracer.verify.trace.dispatch import Judge


class Checker:
    """Takes the events of a trace as they come, and can report at any time."""

    def __init__(self, name: str, *, audit: bool = False, graph: KnownGraph | None = None) -> None:
        self._name = name
        self._audit = audit
        self._graph = graph
        self._events = 0
        self._error: str | None = None
        self._closed = False
        self.judge: Judge | None = None

    def feed(self, event: Event, line: int) -> None:
        if self.judge is None:
            if not isinstance(event, RunStarted):
                raise InputError(self._name, line, "a trace opens with run_started")
            self.judge = Judge(event, audit=self._audit, graph=self._graph)
        self._events += 1
        self.judge.feed(event, line)

    def close(self, error: InputError | None = None, *, cut: bool = False) -> None:
        """The trace ends here: at its end, at a malformed line, or `cut` inside a line."""
        self._closed = not cut
        self._error = None if error is None else str(error)
        if self.judge is not None:
            self.judge.stop()

    def report(self) -> Report:
        judge = self.judge
        violations: list[Violation] = judge.violations if judge else []
        finished = judge is not None and judge.finished
        verdict: Verdict = "incomplete"
        if violations:
            verdict = "violated"
        elif self._error is not None:
            verdict = "unreadable"
        elif finished and self._closed:
            verdict = "verified"
        names = [*DEFAULT_RULES, *(AUDIT_RULES if self._audit else ())]
        names += GRAPH_RULES if self._graph else ()
        held: RuleResult = "passed" if finished else "unfinished"
        rules = dict.fromkeys(names, held)
        if judge and judge.ratios is None:
            unjudged = rules.keys() & {"minimal", "ratio", "piece-contribution"}
            rules.update(dict.fromkeys(unjudged, "unfinished"))
        rules.update({found.rule: "violated" for found in violations})
        chosen = judge.state.answer if judge and judge.ratios is not None else None
        return Report(
            trace=self._name,
            verdict=verdict,
            violations=tuple(violations),
            ratios=_summarise(judge) if judge else {},
            rules=rules,
            events=self._events,
            lower_bound=to_fraction(judge.state.lower_bound if judge else ZERO),
            hitting_set=None if chosen is None else tuple(chosen),
            cost=to_fraction(cost_of(judge.state, chosen))
            if judge and chosen is not None
            else None,
            error=self._error,
            cases={rule: judge.cases[rule] if judge else 0 for rule in rules},
            gaps=tuple(judge.gaps.found) if judge else (),
        )


def _summarise(judge: Judge) -> dict[str, Ratio]:
    by_kind: dict[InequalityKind, list[int]] = {}
    for index, event in enumerate(judge.state.ledger.inequalities):
        by_kind.setdefault(event.kind, []).append(index)
    summary: dict[str, Ratio] = {}
    for kind, indices in sorted(by_kind.items()):
        bound = ratio_bound(judge.start.algorithm, kind, judge.start.vertices)
        if judge.ratios is None:
            summary[kind] = Ratio(len(indices), None, None, bound)
        else:
            worst = max(indices, key=judge.ratios.__getitem__)
            summary[kind] = Ratio(len(indices), to_fraction(judge.ratios[worst]), worst + 1, bound)
    return summary


@collector_paused()
def check_trace(
    source: Source | Input,
    *,
    audit: bool = False,
    graph: KnownGraph | None = None,
    progress: Callable[[str, int, int], object] | None = None,
) -> Checker:
    """Read a trace to its end, or to a line that cannot be read."""
    reader = TraceReader(source)
    checker = Checker(reader.name, audit=audit, graph=graph)
    try:
        for line in reader:
            checker.feed(line.event, line.number)
            if progress is not None:
                progress("Checking", reader.position, reader.size or 0)
    except InputError as error:
        checker.close(error)
    else:
        checker.close(cut=reader.cut)
    return checker

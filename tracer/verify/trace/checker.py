"""The entry point of the checker: `check_trace` reads a trace, and `Checker.report` sums it up.

Failure is the default. A trace is "verified" only if it reaches `run_finished`, has been read to
its end, and breaks no rule. That proves, for the graph and the costs that the trace declares:

1. The answer hits every diamond, and has the stated cost.
2. No hitting set costs less than the stated lower bound.
3. Each inequality meets its ratio bound, so the cost is within the algorithm's factor of the
   optimum.
"""

from collections.abc import Callable

from core.events import Event, RunStarted
from tracer.log.numbers import to_fraction
from tracer.log.reader import TraceReader
from tracer.log.source import Input, Source
from tracer.state.ledger import ZERO
from tracer.system.errors import InputError
from tracer.system.garbage_collection import collector_paused
from tracer.verify.report import Report, RuleResult, Verdict
from tracer.verify.rules import AUDIT_RULES, DEFAULT_RULES, GRAPH_RULES
from tracer.verify.trace.answer import cost_of
from tracer.verify.trace.declaration import KnownGraph
from tracer.verify.trace.dispatch import RuleDispatcher
from tracer.verify.trace.ratios import summarise_ratios

_NEED_A_HITTING_SET = ("minimal", "ratio", "piece-contribution")
"""The rules that are checked only once the answer is known to hit every diamond."""


class Checker:
    """Takes the events of a trace as they come, and can report at any time.

    `name` is the trace's name in reports. `audit` adds the rules of `--audit`, and `graph` is the
    graph that the trace must be about.
    """

    def __init__(self, name: str, *, audit: bool = False, graph: KnownGraph | None = None) -> None:
        self._name = name
        self._audit = audit
        self._graph = graph
        self._events = 0
        self._error: str | None = None
        self._ended_cleanly = False
        self.dispatcher: RuleDispatcher | None = None
        """The rules and the state of the run, or None before the first event."""

    def feed(self, event: Event, line: int) -> None:
        """Check the next event, which is on this line of the file."""
        if self.dispatcher is None:
            if not isinstance(event, RunStarted):
                raise InputError(self._name, line, "a trace opens with run_started")
            self.dispatcher = RuleDispatcher(event, audit=self._audit, graph=self._graph)
        self._events += 1
        self.dispatcher.feed(event, line)
        if self._error is None and self.dispatcher.refusal is not None:
            self._error = str(InputError(self._name, *self.dispatcher.refusal))

    def close(self, error: InputError | None = None, *, truncated: bool = False) -> None:
        """Take note that no more events will come.

        Pass `error` if a malformed line is the reason, and `truncated` if it ends inside a line.
        """
        self._ended_cleanly = not truncated
        if self._error is None and error is not None:
            self._error = str(error)
        if self.dispatcher is not None:
            self.dispatcher.stop()

    def report(self) -> Report:
        """Return the report on the events so far. It can say "verified" only after `close`."""
        dispatcher = self.dispatcher
        if dispatcher is None:
            return self._report_without_events()
        state = dispatcher.state
        rules = self._rule_results(dispatcher)
        hitting_set = cost = None
        if dispatcher.ratios is not None:  # Then the answer is known to hit every diamond.
            answer = state.answer
            hitting_set = tuple(answer)
            cost = to_fraction(cost_of(state, answer))
        return Report(
            trace=self._name,
            verdict=self._verdict(dispatcher),
            violations=tuple(dispatcher.violations),
            ratios=summarise_ratios(dispatcher.start, state.ledger, dispatcher.ratios),
            rules=rules,
            events=self._events,
            lower_bound=to_fraction(state.lower_bound),
            hitting_set=hitting_set,
            cost=cost,
            error=self._error,
            cases={rule: dispatcher.cases[rule] for rule in rules},
            gaps=tuple(dispatcher.gaps.found),
        )

    def _verdict(self, dispatcher: RuleDispatcher) -> Verdict:
        if dispatcher.violations:
            return "violated"
        if self._error is not None:
            return "unreadable"
        if dispatcher.finished and self._ended_cleanly:
            return "verified"
        return "incomplete"

    def _rule_names(self) -> list[str]:
        names = list(DEFAULT_RULES)
        if self._audit:
            names += AUDIT_RULES
        if self._graph is not None:
            names += GRAPH_RULES
        return names

    def _rule_results(self, dispatcher: RuleDispatcher) -> dict[str, RuleResult]:
        violated = {found.rule for found in dispatcher.violations}
        results: dict[str, RuleResult] = {}
        for rule in self._rule_names():
            skipped = rule in _NEED_A_HITTING_SET and dispatcher.ratios is None
            if rule in violated:
                results[rule] = "violated"
            elif dispatcher.finished and not skipped:
                results[rule] = "passed"
            else:
                results[rule] = "unfinished"
        return results

    def _report_without_events(self) -> Report:
        names = self._rule_names()
        return Report(
            trace=self._name,
            verdict="incomplete" if self._error is None else "unreadable",
            violations=(),
            ratios={},
            rules=dict.fromkeys(names, "unfinished"),
            events=0,
            lower_bound=to_fraction(ZERO),
            hitting_set=None,
            cost=None,
            error=self._error,
            cases=dict.fromkeys(names, 0),
        )


@collector_paused()
def check_trace(
    source: Source | Input,
    *,
    audit: bool = False,
    graph: KnownGraph | None = None,
    progress: Callable[[str, int, int], object] | None = None,
) -> Checker:
    """Check a trace up to its end or its first malformed line, and return the closed Checker.

    After each event, `progress` is called with a caption, the number of bytes read, and the size of
    the file (0 if that is unknown).
    """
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
        checker.close(truncated=reader.truncated)
    return checker

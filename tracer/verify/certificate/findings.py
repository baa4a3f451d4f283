"""Collects what the check of an answer or a certificate finds, and turns it into a report."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Literal

from core.events import Exact, Label
from tracer.log.numbers import to_fraction
from tracer.state.blocks import Remainder
from tracer.state.diamonds import Diamond, diamond_near
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.state.minors import induced
from tracer.system.errors import InputError
from tracer.verify.certificate.report import RULES, ResultReport, Undecided
from tracer.verify.report import RuleResult, Verdict, Violation, to_violation
from tracer.verify.rules import RuleError, quote_list
from tracer.verify.trace.declaration import KnownGraph

MOST_PER_RULE = 20
"""Further violations of one rule are counted, but not listed."""


def neighbours_of(vertices: Iterable[str], edges: Iterable[tuple[str, str]]) -> Neighbours:
    """Return the multigraph with these edges, without loops."""
    graph: Neighbours = {Label(v): {} for v in vertices}
    for u, v in ((Label(u), Label(v)) for u, v in edges if u != v):
        graph[u][v] = graph[v][u] = graph[u].get(v, 0) + 1
    return graph


class Findings:
    """The violations, the answer and the proved lower bound of one check, so far."""

    def __init__(
        self, name: str, subject: Literal["answer", "certificate"], known: KnownGraph
    ) -> None:
        self.name = name
        self._subject = subject
        self.costs = {Label(v): cost for v, cost in known.costs.items()}
        self.graph = neighbours_of(known.costs, known.edges)
        self.cases: Counter[str] = Counter()
        """How many things each rule has had to check."""
        self.undecided: list[Undecided] = []
        self.lower_bound = ZERO
        self.answer: Sequence[Label] | None = None
        """The answer, once it is known to hit every diamond."""
        self._needless: list[Label] = []
        self._diamond: Diamond | None = None
        self._violations: list[Violation] = []
        self._counts: Counter[str] = Counter()

    def note(self, error: RuleError, line: int, inequality: int = 0) -> None:
        """Record a violation at a line, and at the number of an inequality if it concerns one."""
        self._counts[error.rule] += 1
        if self._counts[error.rule] <= MOST_PER_RULE:
            self._violations.append(to_violation(inequality, line, error))

    def has_enough(self, rule: str) -> bool:
        """Return whether a further violation of this rule would not be listed."""
        return self._counts[rule] >= MOST_PER_RULE

    def check_answer(self, chosen: Sequence[Label], line: int) -> None:
        """Accept the answer and find its needless vertices, or note a diamond that it leaves."""
        self.cases["hitting-set"] += 1
        removed = set(chosen)
        rest = Remainder(induced(self.graph, [v for v in self.graph if v not in removed]))
        if rest.diamond is None:
            self.answer = chosen
            self._needless = [v for v in chosen if not rest.would_create_diamond(self.graph[v])]
            return
        self._diamond = diamond_near(self.graph, rest.diamond[0], set(rest.diamond).__contains__)
        left = self._diamond.vertices if self._diamond else rest.diamond
        self.note(RuleError("hitting-set", f"a diamond is left on {quote_list(left)}", left), line)

    def cost_of(self, chosen: Iterable[Label]) -> Exact:
        return sum((self.costs[v] for v in chosen), ZERO)

    def rounded(self, bound: Exact) -> Exact:
        """Return a lower bound raised to 0, and to the next integer if all costs are integers."""
        if all(cost.denominator == 1 for cost in self.costs.values()):
            bound = Exact(-(-bound.numerator // bound.denominator))
        return max(bound, ZERO)

    def report(self, error: InputError | None = None) -> ResultReport:
        """Return the report. `error` is why the file could not be read to its end."""
        verdict: Verdict = "incomplete" if self.undecided else "verified"
        if self._violations:
            verdict = "violated"
        elif error is not None:
            verdict = "unreadable"
        held: RuleResult = "passed" if error is None else "unfinished"
        rules = dict.fromkeys(RULES if self._subject == "certificate" else ["hitting-set"], held)
        if self.undecided:
            rules["row"] = "unfinished"
        rules.update(dict.fromkeys(self._counts, "violated"))
        return ResultReport(
            trace=self.name,
            verdict=verdict,
            violations=tuple(self._violations),
            ratios={},
            rules=rules,
            events=0,
            lower_bound=to_fraction(self.lower_bound),
            hitting_set=None if self.answer is None else tuple(self.answer),
            cost=None if self.answer is None else to_fraction(self.cost_of(self.answer)),
            error=None if error is None else str(error),
            cases={rule: self.cases[rule] for rule in rules},
            subject=self._subject,
            needless=tuple(self._needless),
            diamond=tuple(map(tuple, self._diamond.paths)) if self._diamond else None,
            undecided=tuple(self.undecided),
        )

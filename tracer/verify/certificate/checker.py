"""Checks a certificate: inequalities with dual values y >= 0, and perhaps an answer and parts.

If the inequalities are valid and no vertex pays more than its cost, as the sum of y a(v), then by
weak duality no hitting set costs less than the sum of y rhs (Section 5.1 of the paper). Parts,
which are disjoint minors with a branch-and-bound tree each (`tracer.verify.parts`), add their
bounds at the costs that are left unpaid. An inequality counts towards the reported bound only once
it is proved valid.
"""

from collections.abc import Callable, Sequence

from core.events import Exact, Label
from tracer.log.source import Input, Source
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.system.errors import InputError
from tracer.system.garbage_collection import collector_paused
from tracer.verify.certificate import validity
from tracer.verify.certificate.findings import Findings
from tracer.verify.certificate.reader import (
    CertificateReader,
    ClaimedChanges,
    ClaimedInequality,
    ClaimedPart,
    is_certificate,
)
from tracer.verify.certificate.report import ResultReport, Undecided
from tracer.verify.certificate.series import Series
from tracer.verify.lemmas.lemma import ONE, Inequality
from tracer.verify.limits import LimitError
from tracer.verify.parts import PartRules
from tracer.verify.report import Report
from tracer.verify.rules import RuleError, quote, quote_list
from tracer.verify.trace.checker import check_trace
from tracer.verify.trace.declaration import KnownGraph

Progress = Callable[[str, int, int], object]


def check_file(
    source: Source,
    *,
    audit: bool = False,
    graph: KnownGraph | None = None,
    progress: Progress | None = None,
) -> Report:
    """Check a trace or a certificate, whichever the file holds."""
    opened = Input(source)
    if not is_certificate(opened):
        return check_trace(opened, audit=audit, graph=graph, progress=progress).report()
    if graph is None:
        opened.close()
        cause = "a certificate does not hold its graph: name that with --graph, or graph="
        nothing = Findings(opened.name, "certificate", KnownGraph({}, []))
        return nothing.report(InputError(opened.name, None, cause))
    return check_certificate(opened, graph, progress)


@collector_paused()
def check_certificate(
    source: Input, graph: KnownGraph, progress: Progress | None = None
) -> ResultReport:
    """Return the report on a certificate. A file that cannot be read is a verdict too."""
    found = Findings(source.name, "certificate", graph)
    try:
        _check(found, CertificateReader(source, found.costs), progress)
    except InputError as error:
        return found.report(error)
    return found.report()


def _check(found: Findings, reader: CertificateReader, progress: Progress | None) -> None:
    dual, all_series = _DualSolution(found), dict[str, Series]()
    unproved: list[tuple[ClaimedInequality, str]] = []
    for claim in reader:
        found.cases["row"] += 1
        dual.check_sign(claim)
        if isinstance(claim, ClaimedChanges):
            if claim.series not in all_series:
                all_series[claim.series] = Series(found.graph)
            all_series[claim.series].add(claim)
        else:
            if (flaw := _why_unproved(found, found.graph, claim)) is not None:
                unproved.append((claim, flaw))
            dual.charge(claim.inequality, max(claim.y, ZERO))
        if progress is not None:
            progress(f"Checking: inequality {claim.number:,}", 0, 0)
    for series in all_series.values():
        dual.charge(series.weighted_sum(range(series.claims[-1].number + 1)), ONE)
    if reader.hitting_set is not None:
        found.check_answer(reader.hitting_set, reader.lines["hitting_set"])
    dual.check_feasible(reader.lines["inequalities"])
    unproved_in_parts = _check_inequalities_of_parts(found, reader.parts)

    # First the claims are compared with what would follow if every inequality were valid.
    parts_bound, faults = _bound_of_parts(found, reader.parts, dual.unpaid(), set())
    found.cases.update(part=len(reader.parts), tree=sum(len(part.tree) for part in reader.parts))
    for error_in_part, line in faults:
        found.note(error_in_part, line)
    _check_totals(found, reader, found.rounded(dual.value + parts_bound))

    # Then the inequalities that are not proved are taken out, which leaves the proved bound.
    for claim, flaw in unproved:
        dual.charge(claim.inequality, -max(claim.y, ZERO))
        _refute(found, found.graph, claim, flaw, found.answer)
    broken = [series for series in all_series.values() if series.first_unproved is not None]
    for series in broken:
        dual.charge(series.weighted_sum(_check_rest_of_series(found, series)), -ONE)
    if unproved or broken or unproved_in_parts:
        parts_bound, _ = _bound_of_parts(found, reader.parts, dual.unpaid(), unproved_in_parts)
    proved = found.rounded(dual.bound() + parts_bound)
    found.lower_bound = max(ZERO, min(proved, reader.claims.get("lower_bound", proved)))


def _check_rest_of_series(found: Findings, series: Series) -> set[int]:
    """Return the numbers of the inequalities that are unproved once the series' proof has ended.

    The first is judged in full, like any other. To do that for all would take quadratic time.
    """
    first, unproved = series.first_unproved, set[int]()
    if first is None:
        return unproved
    claim = ClaimedInequality(first.number, first.line, None, series.in_full(first), first.y, [])
    if _why_unproved(found, found.graph, claim) is not None:
        unproved.add(first.number)
        _refute(found, found.graph, claim, series.flaw, found.answer)
    for later in series.claims:
        if later.number > first.number:
            unproved.add(later.number)
            text = f"it follows inequality {first.number}, where {series.flaw}"
            found.undecided.append(Undecided(later.number, later.line, text))
    return unproved


def _check_inequalities_of_parts(found: Findings, parts: list[ClaimedPart]) -> set[int]:
    """Check the inequalities of each part that is a minor. Return the numbers of those unproved."""
    unproved, taken = set(), set(found.answer or ())
    for part in parts:
        try:
            graph = PartRules(found.graph, part.nodes, found.costs, set()).graph
        except RuleError:
            continue  # `_bound_of_parts` reports this, and counts the part as 0.
        answer = [node[0] for node in part.nodes if not taken.isdisjoint(node)]
        for claim in part.inequalities:
            found.cases["row"] += 1
            if (flaw := _why_unproved(found, graph, claim)) is not None:
                unproved.add(claim.number)
                _refute(found, graph, claim, flaw, None if found.answer is None else answer)
    return unproved


def _bound_of_parts(
    found: Findings, parts: list[ClaimedPart], unpaid: dict[Label, Exact], unproved: set[int]
) -> tuple[Exact, list[tuple[RuleError, int]]]:
    """Return the sum of the parts' bounds without the unproved inequalities, and any faults.

    Each fault comes with its line, and its part counts as 0.
    """
    total, used, faults = ZERO, set[Label](), []
    for part in parts:
        line, leaf_bounds = part.line, []
        try:
            rules = PartRules(found.graph, part.nodes, unpaid, used)
            for line, step in part.tree:  # noqa: B007
                if isinstance(step, str):
                    rules.branch(step)
                    continue
                cited = ((part.inequalities[number - 1], y) for number, y in step)
                value = rules.close_leaf(
                    (claim.inequality, y) for claim, y in cited if claim.number not in unproved
                )
                leaf_bounds.append(rules.rounded_up(value))
            rules.walk.require_covered()
            total += max(min(leaf_bounds), ZERO)
        except RuleError as error:
            faults.append((error, line))
    return total, faults


def _why_unproved(found: Findings, graph: Neighbours, claim: ClaimedInequality) -> str | None:
    try:
        return validity.why_unproved(graph, claim)
    except LimitError as error:
        raise InputError(found.name, claim.line, f"inequality {claim.number}: {error}") from None


def _refute(
    found: Findings,
    graph: Neighbours,
    claim: ClaimedInequality,
    flaw: str,
    answer: Sequence[Label] | None,
) -> None:
    """Note an unproved inequality as invalid, if a hitting set breaks it, or else as undecided.

    It may get no note at all if the report has its fill of invalid inequalities already.
    """
    inequality = claim.inequality
    for left in validity.likely_counterexamples(graph, inequality, answer):
        if found.has_enough("row"):
            return  # Building a counterexample takes a pass over the graph.
        if (example := validity.counterexample(graph, inequality, left)) is not None:
            chosen, value = example
            which = f"the hitting set {quote_list(chosen)}" if chosen else "the empty hitting set"
            text = f"{which} breaks the inequality: it gives {value}, and {inequality.rhs} is asked"
            if any(hint.lemma == "toll" for hint in claim.hints):
                text += f"; {flaw}"  # It names any cycle that violates the condition.
            found.note(RuleError("row", text, chosen), claim.line, claim.number)
            return
    size = len(validity.positive_vertices(inequality))
    text = f"{flaw}, no lemma fits it, and {size:,} vertices are too many to try every hitting set"
    found.undecided.append(Undecided(claim.number, claim.line, text))


def _check_totals(found: Findings, reader: CertificateReader, bound: Exact) -> None:
    """Compare the claimed cost with the answer's, and the claimed lower bound with `bound`."""
    found.cases["totals"] += len(reader.claims)
    cost = found.cost_of(reader.hitting_set or ())
    if (claimed := reader.claims.get("cost", cost)) != cost:
        text = "the cost is not that of the answer"
        found.note(RuleError("totals", text, (), claimed, cost), reader.lines["cost"])
    if (claimed := reader.claims.get("lower_bound", bound)) > bound:
        text = "the inequalities do not prove the bound"
        found.note(RuleError("totals", text, (), claimed, bound), reader.lines["lower_bound"])


class _DualSolution:
    """The sum of y rhs, and what each vertex pays. A negative y is reported, and counts as 0."""

    def __init__(self, found: Findings) -> None:
        self._found = found
        self._paid = dict.fromkeys(found.costs, ZERO)
        self.value = ZERO

    def check_sign(self, claim: ClaimedInequality | ClaimedChanges) -> None:
        self._found.cases["dual-feasible"] += 1
        if claim.y < 0:
            error = RuleError("dual-feasible", f"y is negative: {claim.y}")
            self._found.note(error, claim.line, claim.number)

    def check_feasible(self, line: int) -> None:
        """Note each vertex that pays more than its cost."""
        for v, cost in self._found.costs.items():
            if self._paid[v] > cost:
                text = f"{quote(v)} pays {self._paid[v]}, which is more than its cost of {cost}"
                self._found.note(RuleError("dual-feasible", text, [v]), line)

    def unpaid(self) -> dict[Label, Exact]:
        return {v: cost - self._paid[v] for v, cost in self._found.costs.items()}

    def bound(self) -> Exact:
        """Return the value less all that is paid above a cost, which is a bound since x <= 1."""
        costs = self._found.costs
        return self.value - sum((max(self._paid[v] - costs[v], ZERO) for v in costs), ZERO)

    def charge(self, inequality: Inequality, y: Exact) -> None:
        """Add y to the dual value of the inequality."""
        if y:
            self.value += inequality.rhs * y
            for v, a in inequality.coefficients.items():
                self._paid[v] += a * y

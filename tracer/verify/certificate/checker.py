"""From a certificate to its report. A row counts towards the bound only once it is proved."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from core.events import Exact, Label
from tracer.log.source import Input, Source
from tracer.state.blocks import in_diamonds
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.state.minors import induced
from tracer.system.errors import InputError
from tracer.system.garbage_collection import collector_paused
from tracer.verify.certificate import validity
from tracer.verify.certificate.findings import Findings
from tracer.verify.certificate.reader import (
    CertificateReader,
    ClaimedInequality,
    ClaimedPart,
    is_certificate,
)
from tracer.verify.certificate.report import ResultReport, Undecided
from tracer.verify.parts import PartRules
from tracer.verify.report import Report
from tracer.verify.rules import RuleError, listed, named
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
    """A trace or a certificate, whichever it is."""
    if not is_certificate(opened := Input(source)):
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
    found = Findings(source.name, "certificate", graph)
    reader, dual = CertificateReader(source, graph.costs), _Dual(found)
    doubtful: list[tuple[ClaimedInequality, str]] = []
    try:
        for row in reader:
            if (doubt := _doubt(found, found.graph, row)) is not None:
                doubtful.append((row, doubt))
            dual.add(row)
            if progress is not None:
                progress(f"Checking: row {row.number:,}", 0, 0)
    except InputError as error:
        return found.report(error)
    if reader.hitting_set is not None:
        found.judge_answer(reader.hitting_set, reader.lines["hitting_set"])
    dual.judge_payments(reader.lines["inequalities"])
    unproved = _unproved_in_parts(found, reader.parts)
    claimable = dual.value + (
        of_parts := _of_parts(found, reader.parts, dual.unpaid(), set(), judge=True)
    )
    _judge_claims(found, reader, found.rounded(claimable))
    for row, doubt in doubtful:
        dual.take_back(row)
        _refute(found, found.graph, row, doubt, found.answer)
    if doubtful or unproved:
        of_parts = _of_parts(found, reader.parts, dual.unpaid(), unproved, judge=False)
    proved = found.rounded(dual.bound() + of_parts)
    found.lower_bound = max(ZERO, min(proved, reader.claims.get("lower_bound", proved)))
    return found.report()


def _unproved_in_parts(found: Findings, parts: list[ClaimedPart]) -> set[int]:
    """Judges the rows of each part that is a minor, and gives the numbers of those not proved."""
    unproved, taken = set(), set(found.answer or ())
    for part in parts:
        try:
            graph = PartRules(found.graph, part.nodes, found.costs, set()).graph
        except RuleError:
            continue
        answer = [node[0] for node in part.nodes if not taken.isdisjoint(node)]
        for row in part.rows:
            if (doubt := _doubt(found, graph, row)) is not None:
                unproved.add(row.number)
                _refute(found, graph, row, doubt, None if found.answer is None else answer)
    return unproved


def _of_parts(
    found: Findings,
    parts: list[ClaimedPart],
    unpaid: dict[Label, Exact],
    unproved: set[int],
    *,
    judge: bool,
) -> Exact:
    """The sum of the least bounds of the trees, without these rows. A faulty part counts 0."""
    total, used = ZERO, set[Label]()
    for part in parts:
        line, bounds = part.line, []
        found.cases.update({"part": judge, "tree": judge * len(part.tree)})
        try:
            rules = PartRules(found.graph, part.nodes, unpaid, used)
            for line, step in part.tree:  # noqa: B007
                if isinstance(step, str):
                    rules.split(step)
                    continue
                rows = ((part.rows[number - 1], y) for number, y in step)
                value = rules.close((r.inequality, y) for r, y in rows if r.number not in unproved)
                bounds.append(rules.rounded_up(value))
            rules.cases.require_covered()
            total += max(min(bounds), ZERO)
        except RuleError as breach:
            if judge:
                found.note(breach, line)
    return total


def _doubt(found: Findings, graph: Neighbours, row: ClaimedInequality) -> str | None:
    """None if the row is proved. Otherwise, why its hints do not prove it."""
    found.cases["row"] += 1
    if (flaw := validity.flaw_in_hints(graph, row)) is None:
        return None
    if validity.proved_by_structure(graph, row):
        return None
    small = validity.can_be_exhausted(row.inequality)
    return None if small and validity.exhaust(graph, row.inequality) is None else flaw


def _refute(
    found: Findings,
    graph: Neighbours,
    row: ClaimedInequality,
    doubt: str,
    answer: Sequence[Label] | None,
) -> None:
    """Notes the row as invalid or as undecided. To show one takes a pass over the graph."""
    given = row.inequality
    tries: Iterable[list[Label] | None] = validity.greedy_tries(graph, given)
    if validity.can_be_exhausted(given):
        tries = [validity.exhaust(graph, given)]
    elif answer is not None:
        taken = set(answer)
        tries = chain([[v for v in validity.positive(given) if v not in taken]], tries)
    for left in tries:
        if left is None or validity.value_without(given, left) >= given.rhs:
            continue
        if found.has_enough("row"):
            return
        chosen = dict.fromkeys(validity.hitting_set_without(graph, given, left))
        rest = [v for v in graph if v not in chosen]
        value = validity.value_without(given, rest)
        if value < given.rhs and not in_diamonds(induced(graph, rest)):
            which = f"the hitting set {listed(list(chosen))}" if chosen else "the empty hitting set"
            text = f"{which} breaks the row: it gives {value}, and the row asks for {given.rhs}"
            found.note(RuleError("row", text, chosen), row.line, row.number)
            return
    size = len(validity.positive(given))
    text = f"{doubt}, no lemma fits it, and {size:,} vertices are too many for exhaustion"
    found.undecided.append(Undecided(row.number, row.line, text))


def _judge_claims(found: Findings, reader: CertificateReader, bound: Exact) -> None:
    """`bound` is what the rows would prove if all were valid and the dual feasible."""
    found.cases["totals"] += len(reader.claims)
    cost = found.cost_of(reader.hitting_set or ())
    if (claimed := reader.claims.get("cost", cost)) != cost:
        text = "the cost is not that of the answer"
        found.note(RuleError("totals", text, (), claimed, cost), reader.lines["cost"])
    if (claimed := reader.claims.get("lower_bound", bound)) > bound:
        text = "the rows do not prove the bound"
        found.note(RuleError("totals", text, (), claimed, bound), reader.lines["lower_bound"])


class _Dual:
    def __init__(self, found: Findings) -> None:
        self._found = found
        self._paid = dict.fromkeys(found.costs, ZERO)
        self.value = ZERO

    def add(self, row: ClaimedInequality) -> None:
        self._found.cases["dual-feasible"] += 1
        if row.y < 0:
            self._found.note(
                RuleError("dual-feasible", f"y is negative: {row.y}"), row.line, row.number
            )
        self._charge(row, max(row.y, ZERO))

    def take_back(self, row: ClaimedInequality) -> None:
        self._charge(row, -max(row.y, ZERO))

    def judge_payments(self, line: int) -> None:
        for v, cost in self._found.costs.items():
            if self._paid[v] > cost:
                text = f"{named(v)} pays {self._paid[v]}, which is more than its cost of {cost}"
                self._found.note(RuleError("dual-feasible", text, [v]), line)

    def unpaid(self) -> dict[Label, Exact]:
        return {v: cost - self._paid[v] for v, cost in self._found.costs.items()}

    def bound(self) -> Exact:
        """Since x <= 1, what a vertex pays above its cost can be taken off the value."""
        costs = self._found.costs
        return self.value - sum((max(self._paid[v] - costs[v], ZERO) for v in costs), ZERO)

    def _charge(self, row: ClaimedInequality, y: Exact) -> None:
        self.value += row.inequality.rhs * y
        for v, a in row.inequality.coefficients.items() if y else ():
            self._paid[v] += a * y

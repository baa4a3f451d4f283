"""Whether every hitting set satisfies a row: proved by lemmas, exhausted, or refuted."""

from collections.abc import Iterable, Iterator, Sequence

from core.events import Exact, Label
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.state.minors import induced
from tracer.verify.certificate.combination import Inequality, PremiseError, combined, least_value
from tracer.verify.certificate.forest import Forest
from tracer.verify.certificate.hint_guesses import guesses
from tracer.verify.certificate.reader import ClaimedInequality
from tracer.verify.lemmas.enumeration import MOST_EXHAUSTED, cheapest


def flaw_in_hints(graph: Neighbours, row: ClaimedInequality) -> str | None:
    """None if the row's own hints prove it. Without any, 0 <= x <= 1 may."""
    try:
        least = least_value(row.inequality, combined(graph, row.inequality, row.hints))
    except PremiseError as error:
        return f"its hints fail, since {error}"
    if least >= row.inequality.rhs:
        return None
    return f"its hints prove only the right-hand side {least}" if row.hints else "it has no hints"


def proved_by_structure(graph: Neighbours, row: ClaimedInequality) -> bool:
    given = row.inequality
    for hints in guesses(graph, given, row.kind):
        try:
            known = combined(graph, given, hints)
        except PremiseError:
            continue
        ratios = [
            given.coefficients.get(v, ZERO) / a for v, a in known.coefficients.items() if a > 0
        ]
        scales = {min(ratios, default=ZERO), given.rhs / known.rhs if known.rhs else ZERO}
        if any(least_value(given, known, scale) >= given.rhs for scale in scales if scale > 0):
            return True
    return False


def can_be_exhausted(row: Inequality) -> bool:
    return len(positive(row)) <= MOST_EXHAUSTED


def positive(row: Inequality) -> list[Label]:
    """The dearest first. Any other vertex may as well be in a hitting set that breaks the row."""
    vertices = [v for v, a in row.coefficients.items() if a > 0]
    return sorted(vertices, key=lambda v: -row.coefficients[v])


def exhaust(graph: Neighbours, row: Inequality) -> list[Label] | None:
    """If a hitting set breaks the row, the positive vertices that it leaves."""
    _, left = cheapest(induced(graph, positive(row)), row.coefficients)
    return left if value_without(row, left) < row.rhs else None


def greedy_tries(graph: Neighbours, row: Inequality) -> Iterator[list[Label]]:
    """Sets of positive vertices that a cheap hitting set may leave."""
    inside = induced(graph, vertices := positive(row))
    by_degree = sorted(vertices, key=lambda v: sum(inside[v].values()) / row.coefficients[v])
    for order in (vertices, by_degree, by_degree[::-1]):
        forest = Forest(inside)
        yield [v for v in order if forest.try_add(v)]


def value_without(row: Inequality, left: Iterable[Label]) -> Exact:
    """The left-hand side at the set of all vertices but these."""
    kept = set(left)
    return sum((a for v, a in row.coefficients.items() if v not in kept), ZERO)


def hitting_set_without(graph: Neighbours, row: Inequality, left: Sequence[Label]) -> list[Label]:
    """It leaves these, and as many others as can be left without raising the row's value."""
    forest = Forest(graph)
    order = dict.fromkeys([*left, *(v for v in graph if row.coefficients.get(v, ZERO) >= 0)])
    kept = {v for v in order if forest.try_add(v)}
    return [v for v in graph if v not in kept]

"""Decides whether an inequality is valid: whether every hitting set of the graph satisfies it.

That is NP-hard in general, so there are three ways to prove it and one to refute it:

1. The hints that come with it name lemmas whose weighted sum implies it.
2. Hints that are guessed from its coefficients do, at some scale.
3. It has so few positive coefficients that every hitting set can be tried. This always decides.
4. A hitting set that breaks it is found greedily, and then tested.
"""

from collections.abc import Iterable, Iterator, Sequence

from core.events import Exact, Label
from tracer.state.blocks import vertices_in_diamonds
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.state.minors import induced
from tracer.verify.certificate.forest import Forest
from tracer.verify.certificate.hint_guesses import guesses
from tracer.verify.certificate.reader import ClaimedInequality
from tracer.verify.lemmas.catalogue import apply_lemma
from tracer.verify.lemmas.enumeration import MOST_ENUMERATED, cheapest_hitting_set
from tracer.verify.lemmas.lemma import ONE, Hint, Inequality, PremiseError


def why_unproved(graph: Neighbours, claim: ClaimedInequality) -> str | None:
    """Return None if the inequality is proved valid, and otherwise why its hints fall short."""
    flaw = _flaw_in_hints(graph, claim)
    if flaw is None or _proved_by_guessed_hints(graph, claim):
        return None
    inequality = claim.inequality
    if _can_be_enumerated(inequality) and _left_by_cheapest(graph, inequality) is None:
        return None
    return flaw


def weighted_sum(graph: Neighbours, claimed: Inequality, hints: Iterable[Hint]) -> Inequality:
    """Return the sum of what the hints prove, each times its weight. Raises PremiseError."""
    coefficients: dict[Label, Exact] = {}
    rhs = ZERO
    for hint in hints:
        if hint.weight < 0:
            raise PremiseError("a weight is negative")
        proved = apply_lemma(graph, claimed, hint)
        rhs += hint.weight * proved.rhs
        for v, a in proved.coefficients.items():
            coefficients[v] = coefficients.get(v, ZERO) + hint.weight * a
    return Inequality(coefficients, rhs)


def likely_counterexamples(
    graph: Neighbours, inequality: Inequality, answer: Sequence[Label] | None
) -> Iterator[list[Label]]:
    """Yield sets of vertices such that removing all others breaks the inequality.

    Each is meant to hold no diamond; `counterexample` tests that. If there are too many vertices
    to enumerate, the certificate's own answer is tried first, and then greedy sets.
    """
    if _can_be_enumerated(inequality):
        left = _left_by_cheapest(graph, inequality)
        if left is not None:
            yield left
        return
    for left in _greedy_remainders(graph, inequality, answer):
        if _value_without(inequality, left) < inequality.rhs:
            yield left


def counterexample(
    graph: Neighbours, inequality: Inequality, left: Sequence[Label]
) -> tuple[list[Label], Exact] | None:
    """Return a hitting set that breaks the inequality, with its left-hand side, or None.

    It greedily leaves the vertices `left`, and then others whose coefficient is not negative.
    """
    forest = Forest(graph)
    not_negative = (v for v in graph if inequality.coefficients.get(v, ZERO) >= 0)
    rest = {v for v in dict.fromkeys([*left, *not_negative]) if forest.try_add(v)}
    value = _value_without(inequality, rest)
    if value >= inequality.rhs or vertices_in_diamonds(induced(graph, rest)):
        return None
    return [v for v in graph if v not in rest], value


def positive_vertices(inequality: Inequality) -> list[Label]:
    """Return the vertices with a positive coefficient, the largest first.

    Only these matter: a hitting set that breaks the inequality may as well take all others.
    """
    vertices = [v for v, a in inequality.coefficients.items() if a > 0]
    return sorted(vertices, key=lambda v: -inequality.coefficients[v])


def _least_value(claimed: Inequality, proved: Inequality, scale: Exact = ONE) -> Exact:
    """Return a lower bound on the claimed left-hand side, from `proved` and 0 <= x <= 1.

    Take `scale` >= 0 times the proved left-hand side off the claimed one. What remains is at least
    the sum of its negative coefficients.
    """
    rest = dict(claimed.coefficients)
    for v, a in proved.coefficients.items():
        rest[v] = rest.get(v, ZERO) - scale * a
    return scale * proved.rhs + sum((a for a in rest.values() if a < 0), ZERO)


def _flaw_in_hints(graph: Neighbours, claim: ClaimedInequality) -> str | None:
    """Return why the claim's own hints do not prove it, or None if they do."""
    try:
        least = _least_value(claim.inequality, weighted_sum(graph, claim.inequality, claim.hints))
    except PremiseError as error:
        return f"its hints fail, since {error}"
    if least >= claim.inequality.rhs:
        return None
    return f"its hints prove only the right-hand side {least}" if claim.hints else "it has no hints"


def _proved_by_guessed_hints(graph: Neighbours, claim: ClaimedInequality) -> bool:
    claimed = claim.inequality
    for hints in guesses(graph, claimed, claim.kind):
        try:
            proved = weighted_sum(graph, claimed, hints)
        except PremiseError:
            continue
        # Two scales are tried: the largest that the coefficients allow, and the one that fits rhs.
        ratios = [
            claimed.coefficients.get(v, ZERO) / a for v, a in proved.coefficients.items() if a > 0
        ]
        scales = {min(ratios, default=ZERO), claimed.rhs / proved.rhs if proved.rhs else ZERO}
        if any(_least_value(claimed, proved, s) >= claimed.rhs for s in scales if s > 0):
            return True
    return False


def _can_be_enumerated(inequality: Inequality) -> bool:
    return len(positive_vertices(inequality)) <= MOST_ENUMERATED


def _left_by_cheapest(graph: Neighbours, inequality: Inequality) -> list[Label] | None:
    """Return the positive vertices that the cheapest hitting set leaves, if it is too cheap."""
    inside = induced(graph, positive_vertices(inequality))
    _, left = cheapest_hitting_set(inside, inequality.coefficients)
    return left if _value_without(inequality, left) < inequality.rhs else None


def _greedy_remainders(
    graph: Neighbours, inequality: Inequality, answer: Sequence[Label] | None
) -> Iterator[list[Label]]:
    """Yield sets of positive vertices that a cheap hitting set may leave."""
    vertices = positive_vertices(inequality)
    if answer is not None:
        taken = set(answer)
        yield [v for v in vertices if v not in taken]
    inside = induced(graph, vertices)
    by_degree = sorted(vertices, key=lambda v: sum(inside[v].values()) / inequality.coefficients[v])
    for order in (vertices, by_degree, by_degree[::-1]):
        forest = Forest(inside)
        yield [v for v in order if forest.try_add(v)]


def _value_without(inequality: Inequality, left: Iterable[Label]) -> Exact:
    """Return the left-hand side for the set of all vertices but these."""
    outside = set(left)
    return sum((a for v, a in inequality.coefficients.items() if v not in outside), ZERO)

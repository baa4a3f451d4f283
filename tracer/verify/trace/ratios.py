"""The ratio of each inequality, from which the approximation factor follows.

Rule `ratio`: at the answer of the paper's run, the left-hand side of each inequality is at most
alpha times its right-hand side. With logarithms to the base 3/2, alpha is

    8               for a sparsity inequality of Algorithm 3 (Lemma 6.4),
    9               for a blended inequality of Algorithm 3 (Lemma 6.5),
    12 log n + 16   in Algorithm 2 (Lemma 5.6),
    6 log n + 8     in Algorithm 1 (Section 4.2).

Every vertex of the answer is tight, so the cost is the sum over the inequalities of y times the
left-hand side. It is then at most the largest alpha times the lower bound (Theorems 5.9 and 6.6).
The checker computes every ratio, and so does not rely on the proofs of these lemmas.
"""

from collections.abc import Iterator, Sequence, Set

from core.events import Exact, InequalityKind, Label, RunStarted
from tracer.log.numbers import to_fraction
from tracer.state.ledger import Ledger
from tracer.verify.ratio_bounds import ratio_bound
from tracer.verify.report import Ratio
from tracer.verify.rules import RuleError, quote_list


def compute_ratios(ledger: Ledger, chosen: Set[Label]) -> list[Exact]:
    """Return for each inequality its left-hand side at the answer, over its right-hand side.

    The inequalities must have passed the rule `inequality`, so that no right-hand side is 0.
    """
    totals = ledger.left_hand_sides(chosen)
    return [total / event.rhs for event, total in zip(ledger.inequalities, totals, strict=True)]


def check_ratios(
    start: RunStarted, ledger: Ledger, ratios: Sequence[Exact], chosen: Set[Label]
) -> Iterator[RuleError]:
    """Yield a violation for each inequality whose ratio is above the paper's bound."""
    bounds = {kind: ratio_bound(start.algorithm, kind, start.vertices) for kind in ledger.series}
    for event, ratio in zip(ledger.inequalities, ratios, strict=True):
        bound = bounds[event.kind]
        if not bound.allows(ratio):
            vertices = [v for v, a in event.coefficients.items() if a and v in chosen]
            text = (
                f"the {event.kind} inequality of iteration {event.iteration} (seq {event.seq}) "
                f"has a ratio above its bound {bound}, through {quote_list(vertices)}"
            )
            yield RuleError("ratio", text, vertices, int(float(bound)), ratio)


def summarise_ratios(
    start: RunStarted, ledger: Ledger, ratios: Sequence[Exact] | None
) -> dict[str, Ratio]:
    """Return for each kind of inequality how many there are and, given `ratios`, the largest."""
    by_kind: dict[InequalityKind, list[int]] = {}
    for index, event in enumerate(ledger.inequalities):
        by_kind.setdefault(event.kind, []).append(index)
    summary: dict[str, Ratio] = {}
    for kind, indices in sorted(by_kind.items()):
        bound = ratio_bound(start.algorithm, kind, start.vertices)
        if ratios is None:
            summary[kind] = Ratio(len(indices), None, None, bound)
        else:
            worst = max(indices, key=ratios.__getitem__)
            summary[kind] = Ratio(len(indices), to_fraction(ratios[worst]), worst + 1, bound)
    return summary

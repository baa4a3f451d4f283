"""The rule `cut`: each cut of an improved bound is the inequality that its lemma proves.

Cuts are not in the paper. `tracer.verify.lemmas` has the proof of each kind. Where a lemma finds
the right-hand side by enumeration, the cut may also ask for less.
"""

from core.events import CutAdded
from tracer.state.graph import Neighbours
from tracer.verify.lemmas.catalogue import apply_lemma
from tracer.verify.lemmas.enumeration import MOST_ENUMERATED
from tracer.verify.lemmas.lemma import Hint, Inequality, PremiseError
from tracer.verify.rules import RuleError, quote, quote_list

MOST_GIRTH = 16
"""The format allows no density cut for a greater girth."""


def check_cut(graph: Neighbours, cut: CutAdded) -> None:
    """Raise unless the cut is right for the graph, which is the input or the open part."""
    if cut.kind != "toll" and (cut.levels or cut.tolls):
        raise RuleError("cut", "only a toll cut has levels and tolls", cut.coefficients)
    hint = Hint(
        cut.kind,
        q=_longest_short_cycle(cut),
        merged=cut.merged,
        dropped=cut.dropped,
        levels=cut.levels,
        tolls=cut.tolls,
    )
    try:
        proved = apply_lemma(graph, Inequality(cut.coefficients, cut.rhs), hint)
    except PremiseError as error:
        raise RuleError("cut", str(error), error.vertices) from None
    for v, claimed in cut.coefficients.items():
        if claimed != proved.coefficients[v]:
            fault = "negative" if claimed < 0 <= proved.coefficients[v] else "wrong"
            text = f"the coefficient of {quote(v)} in the {cut.kind} cut is {fault}"
            raise RuleError("cut", text, [v], claimed, proved.coefficients[v])
    if proved.attained_by is None:
        if cut.rhs != proved.rhs:
            text = f"the right-hand side of the {cut.kind} cut is wrong"
            raise RuleError("cut", text, (), cut.rhs, proved.rhs)
    elif cut.rhs > proved.rhs:
        # No formula gives this right-hand side, so any that is valid will do.
        taken = proved.attained_by
        names = quote_list(taken, MOST_ENUMERATED)
        text = f"the {cut.kind} cut asks for more than the hitting set {{{names}}} gives"
        raise RuleError("cut", text, taken, cut.rhs, proved.rhs)


def _longest_short_cycle(cut: CutAdded) -> int:
    """Return the q of the lemmas: g - 1 for a density cut with k = g / (g - 1), and else 1."""
    if (cut.k is None) == (cut.kind == "density"):
        raise RuleError("cut", "a density cut has a k, and no other cut has", cut.coefficients)
    if cut.k is None:
        return 1
    if cut.k.numerator != cut.k.denominator + 1 or cut.k.numerator > MOST_GIRTH:
        text = f"k is {cut.k}, and not g / (g - 1) for a g from 2 to {MOST_GIRTH}"
        raise RuleError("cut", text, cut.coefficients)
    return int(cut.k.denominator)
